/* Exponentials, all by way of 2^t = 2^k * 2^(j/128) * 2^r, with r below 1/128. */
#pragma once
#include <library/fixed.h>

#define LN_2 0.693147180559945309417

/* Entry j is 2^(j/128) / 2, rounded down. */
#define ENTRY(digits) FIRST(digits, 0)
static const word powers_of_two[128] = {
#include <library/powers.h>
};
#undef ENTRY

/* Taylor's series for 2^r - 1. Every error is downward, so that no result reaches 2. */
static word small_power(word r) {
  const double c2 = LN_2 * LN_2 / 2, c3 = c2 * LN_2 / 3;
#if WIDTH == 64
  const double c4 = c3 * LN_2 / 4, c5 = c4 * LN_2 / 5, c6 = c5 * LN_2 / 6;
  word square = high(r, r);
  word tail = FIXED(c4) + ROUGH(r, FIXED(c5)) + ROUGH(square, FIXED(c6));
  word middle = FIXED(c2) + high(r, FIXED(c3)) + (ROUGH(square << 14, tail) >> 14);
  return high(r, 0xb17217f7d1cf79ab) + high(square, middle);
#else
  word square = ROUGH(r << 7, r << 7);
  return high(r, FIXED(LN_2)) + (ROUGH(square, FIXED(c2) + ROUGH(r, FIXED(c3))) >> 14);
#endif
}

/* 2^t or 2^-t. The digits of t are zero, or have at most two leading zeros. */
static number power_of_two(_Bool negative, precise t) {
  /* Past these scales the result is out of range, or rounds to 1. */
  int scale = t.scale > 15 ? 15 : t.scale < 1 - WIDTH ? 1 - WIDTH : t.scale;
  int shift = scale & (WIDTH - 1);
  word whole = funnel(0, t.upper, shift), part = funnel(t.upper, t.lower, shift);
  wide fixed = complement_if(negative, (wide){scale < 0 ? 0 : whole, scale < 0 ? whole : part});
  word entry = powers_of_two[fixed.lower >> (WIDTH - 7)];
  word digits = entry + high(entry, small_power(fixed.lower & ~(word)0 >> 7));
  return (number){digits, (short)fixed.upper + 1};
}

static precise times_log2_e(number n) {
  precise log2_e = {FIRST(0xb8aa3b295c17f0bb, 0xbe87fed0691d3e88),
                    SECOND(0xb8aa3b295c17f0bb, 0xbe87fed0691d3e88), 1};
  return multiply((precise){n.digits, 0, n.scale}, log2_e);
}

real NAME(exp)(real x) {
  real result = pack(0, power_of_two(SIGN_OF(x), times_log2_e(unpack_normal(MAGNITUDE(x)))));
  return MAGNITUDE(x) > INFINITE ? real_of(NOT_A_NUMBER) : result;
}

real NAME(exp2)(real x) {
  number n = unpack_normal(MAGNITUDE(x));
  real result = pack(0, power_of_two(SIGN_OF(x), (precise){n.digits, 0, n.scale}));
  return MAGNITUDE(x) > INFINITE ? real_of(NOT_A_NUMBER) : result;
}
