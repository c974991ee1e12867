/* The exact functions of <math.h> that move the exponent. */
#include <library/number.h>

static _Bool is_ordinary(word magnitude) { return (magnitude != 0) & (magnitude < INFINITE); }

real NAME(frexp)(real x, int *exponent) {
  number n = unpack(MAGNITUDE(x));
  real fraction = real_of(SIGN_OF(x) | TWO_TO(-1) | (n.digits & ~SIGN) >> EXPONENT_BITS);
  _Bool ordinary = is_ordinary(MAGNITUDE(x));
  *exponent = ordinary ? n.scale : 0;
  return ordinary ? fraction : x;
}

real NAME(ldexp)(real x, int exponent) {
  number n = unpack(MAGNITUDE(x));
  n.scale += exponent > 4 * BIAS ? 4 * BIAS : exponent < -4 * BIAS ? -4 * BIAS : exponent;
  real scaled = pack(SIGN_OF(x), n);
  return is_ordinary(MAGNITUDE(x)) ? scaled : x;
}

/* Long division that does not restore: one addition for each bit of the quotient. */
real NAME(fmod)(real x, real y) {
  word a = MAGNITUDE(x), b = MAGNITUDE(y);
  _Bool invalid = (a >= INFINITE) | (b == 0) | (b > INFINITE);
  if (invalid | (a < b))
    return invalid ? real_of(NOT_A_NUMBER) : x;
  number dividend = unpack(a), divisor = unpack(b);
  signed_word step = divisor.digits >> EXPONENT_BITS, back = -step;
  signed_word rest = (dividend.digits >> EXPONENT_BITS) - step;
  for (short bits = dividend.scale - divisor.scale; bits > 0; bits--)
    rest = 2 * rest + (rest < 0 ? step : back);
  rest += rest < 0 ? step : 0;
  real remainder = pack(SIGN_OF(x), normalise((word)rest << EXPONENT_BITS, divisor.scale));
  return rest ? remainder : real_of(SIGN_OF(x));
}
