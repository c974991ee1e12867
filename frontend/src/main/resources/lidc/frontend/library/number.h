/* Reals taken apart, to be computed with in fixed point, and put together again. */
#pragma once
#include <library/format.h>
#include <library/zeros.h>

/* digits / 2^WIDTH * 2^scale. It is normal if the top bit of its digits is set. */
typedef struct {
  word digits;
  int scale;
} number;

/* Zero stays zero. */
static number normalise(word digits, int scale) {
  int zeros = leading_zeros(digits, WIDTH) & (WIDTH - 1);
  return (number){digits << zeros, scale - zeros};
}

/* Exact for a normal real. Zero and the subnormals come out tiny, and infinity huge. */
static number unpack_normal(word magnitude) {
  return (number){SIGN | magnitude << EXPONENT_BITS, EXPONENT(magnitude) + 1};
}

static number unpack(word magnitude) {
  number subnormal = normalise(magnitude << EXPONENT_BITS & ~SIGN, 2 - BIAS);
  number normal = unpack_normal(magnitude);
  _Bool tiny = magnitude < HIDDEN_BIT;
  return (number){tiny ? subnormal.digits : normal.digits, tiny ? subnormal.scale : normal.scale};
}

/* A number below 1, as a fraction of 2^WIDTH. */
static word fraction_of(number n) {
  return n.scale > -WIDTH ? n.digits >> (-n.scale & (WIDTH - 1)) : 0;
}

/* Normalises a number that has at most two leading zeros. */
static number adjust(word digits, int scale) {
  _Bool one = !(digits & SIGN), two = digits < SIGN >> 1;
  return (number){two ? digits << 2 : one ? digits << 1 : digits, scale - (one + two)};
}

/* Rounds a normal number that is known to be in the range of normal reals. */
static real pack_normal(word sign, number n) {
  word rounded = ((n.digits >> (EXPONENT_BITS - 1)) + 1) >> 1;
  return real_of(sign | (TWO_TO(n.scale - 2) + rounded));
}

/* Rounds any normal number to the nearest real, and a tie to the even one. */
static real pack(word sign, number n) {
  int field = n.scale - 1 + BIAS;
  int dropped = (field > 0 ? EXPONENT_BITS - 1 : EXPONENT_BITS - field) & (WIDTH - 1);
  word halves = n.digits >> dropped;
  _Bool sticky = (n.digits & ~(~(word)0 << dropped)) != 0;
  word truncated = (field > 0 ? TWO_TO(n.scale - 2) : 0) + (halves >> 1);
  word rounded = truncated + (halves & (sticky | halves >> 1) & 1);
  return real_of(sign | (field > 2 * BIAS ? INFINITE : field < -FRACTION_BITS ? 0 : rounded));
}
