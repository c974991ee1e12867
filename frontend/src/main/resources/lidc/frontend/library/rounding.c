/* Rounding to whole numbers, on the bits: a carry out of the fraction raises the exponent. */
#include <library/format.h>

/* The bits that are worth less than 1, if x is at least 1. */
static word fraction_mask(real x) {
  int exponent = EXPONENT(MAGNITUDE(x));
  return exponent < FRACTION_BITS ? (HIDDEN_BIT - 1) >> (exponent & (WIDTH - 1)) : 0;
}

/* Adds to the fraction, and cuts it off. A magnitude below 1 becomes 1 or 0, as is given. */
static real cut(real x, word increment, _Bool small_becomes_one) {
  word large = (MAGNITUDE(x) + increment) & ~fraction_mask(x);
  word small = small_becomes_one ? ONE : 0;
  return real_of(SIGN_OF(x) | (MAGNITUDE(x) < ONE ? small : large));
}

static real directed(real x, _Bool away_from_zero) {
  return cut(x, fraction_mask(x) & -(word)away_from_zero, away_from_zero & (MAGNITUDE(x) != 0));
}

real NAME(trunc)(real x) { return directed(x, 0); }
real NAME(floor)(real x) { return directed(x, SIGN_OF(x) != 0); }
real NAME(ceil)(real x) { return directed(x, SIGN_OF(x) == 0); }

real NAME(round)(real x) {
  word mask = fraction_mask(x);
  return cut(x, mask ^ mask >> 1, MAGNITUDE(x) >= TWO_TO(-1));
}

/* From 1 to 2 the unit bit is the exponent's lowest, which is set, as the hidden bit is. */
real NAME(rint)(real x) {
  word mask = fraction_mask(x);
  _Bool odd = (bits_of(x) & mask << 1 & ~mask) != 0;
  return cut(x, odd ? mask ^ mask >> 1 : mask >> 1, MAGNITUDE(x) > TWO_TO(-1));
}

real NAME(nearbyint)(real x) { return NAME(rint)(x); }

/* What does not fit gives the least long, as on x86-64. */
static long to_long(real whole) {
  return (long)(MAGNITUDE(whole) < TWO_TO(63) ? whole : (real)-0x1p63);
}

long NAME(lround)(real x) { return to_long(NAME(round)(x)); }
long NAME(lrint)(real x) { return to_long(NAME(rint)(x)); }

real NAME(modf)(real x, real *whole) {
  real truncated = NAME(trunc)(x);
  word rest = MAGNITUDE(x - truncated);
  *whole = truncated;
  return real_of(SIGN_OF(x) | (MAGNITUDE(x) == INFINITE ? 0 : rest));
}
