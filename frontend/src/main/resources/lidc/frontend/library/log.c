/*
 * Logarithms. With x = 2^k m, and r a short reciprocal of m, ln x = k ln 2 - ln r + ln(1 + z),
 * where z = m r - 1 is exact and about 2^-8 at most.
 */
#pragma once
#include <library/reciprocal.h>

/*
 * Entry j is -ln r for the r of reciprocals[j], less ln 2 from j = 64 on, so that nothing cancels
 * near x = 1. It has a sign, and 12 bits before the point.
 */
#define ENTRY FIRST
static const word logarithms_upper[129] = {
#include <library/logarithms.h>
};
#undef ENTRY
#define ENTRY SECOND
static const word logarithms_lower[129] = {
#include <library/logarithms.h>
};
#undef ENTRY

/* Taylor's series for ln(1 + z). The argument and the result are 64 times their values. */
static wide small_logarithm(signed_word z) {
  word square = signed_high(z, z);
#if WIDTH == 64
  word tail = ONE_OVER(5) - (ROUGH(z, (signed_word)ONE_OVER(6)) >> 6) +
              (ROUGH(square, ONE_OVER(7) - (z >> 9)) >> 12);
  word middle = ONE_OVER(3) - (z >> 8) + (high(square, tail) >> 12);
#else
  word middle = ONE_OVER(3) - (z >> 8) + (ROUGH(square, ONE_OVER(5)) >> 12);
#endif
  signed_word ratio = (high(square, middle) >> 6) - (z >> 1);
  wide excess = shift_right_signed((wide){signed_high(z, ratio), (word)z * ratio}, 6);
  return (wide){excess.upper + z, excess.lower};
}

/* With 12 bits before the point. */
static wide times_ln_2(signed_word k) {
  word upper = FIRST(0x000b17217f7d1cf7, 0x9abc9e3b39803f2f);
  signed_word lower = SECOND(0x000b17217f7d1cf7, 0x9abc9e3b39803f2f) >> 12;
  wide rest = shift_right_signed((wide){k * lower, 0}, WIDTH - 12);
  return (wide){k * upper + rest.upper, rest.lower};
}

/* The magnitude of the natural logarithm, with as many more bits as pow needs. */
static precise logarithm(word magnitude) {
  number n = unpack(magnitude);
  int entry = nearest_entry(n.digits), k = n.scale - (entry < 64);
  signed_word z = (n.digits >> EXPONENT_BITS) * reciprocal(n.digits) << (EXPONENT_BITS - 3);
  wide series = small_logarithm(z);
  wide base = add(times_ln_2(k), (wide){logarithms_upper[entry], logarithms_lower[entry]});
  wide sum = add(base, shift_right_signed(series, 18));
  _Bool near_one = (k == 0) & (entry % 128 == 0);
  wide result = {near_one ? series.upper : sum.upper, near_one ? series.lower : sum.lower};
  return normalise_wide(complement_if(magnitude < ONE, result), near_one ? -6 : 12);
}

/* Rounds the magnitude of a logarithm of x, unless x is a special operand. */
static real pack_logarithm(real x, number n) {
  word bits = bits_of(x);
  word ordinary = bits_of(pack_normal(bits < ONE ? SIGN : 0, n));
  word special = MAGNITUDE(x) == 0  ? SIGN | INFINITE
                 : bits == ONE      ? 0
                 : bits == INFINITE ? INFINITE
                                    : NOT_A_NUMBER;
  return real_of((bits == 0) | (bits == ONE) | (bits >= INFINITE) ? special : ordinary);
}

real NAME(log)(real x) {
  precise ln = logarithm(MAGNITUDE(x));
  return pack_logarithm(x, (number){ln.upper, ln.scale});
}

real NAME(log2)(real x) {
  precise ln = logarithm(MAGNITUDE(x));
  return pack_logarithm(x, adjust(high(ln.upper, FIRST(0xb8aa3b295c17f0bc, 0)), ln.scale + 1));
}

real NAME(log10)(real x) {
  precise ln = logarithm(MAGNITUDE(x));
  return pack_logarithm(x, adjust(high(ln.upper, FIRST(0xde5bd8a937287195, 0)), ln.scale - 1));
}
