/* The hyperbolic tangent, as one quotient: of exponentials, or near zero of polynomials. */
#include <library/exp.c>
#include <library/reciprocal.h>

/* Below this the polynomials are exact enough, and above it 1 - e^-2x keeps enough bits. */
#define SMALL (WIDTH == 64 ? TWO_TO(-4) : TWO_TO(-1))

real NAME(tanh)(real x) {
  word magnitude = MAGNITUDE(x);
  number n = unpack_normal(magnitude);

  /* Lambert's continued fraction: x (1 + x^2/9 + x^4/945) / (1 + 4 x^2/9 + x^4/63). */
  word square = high(fraction_of(n), fraction_of(n)), fourth = high(square, square);
  word ninth = high(square, ONE_OVER(9)), last = high(fourth, ONE_OVER(945));
  word above = (n.digits >> 1) + high(n.digits >> 1, ninth + last);
  word below = 4 * ninth + 15 * last;

  /* (1 - e^-2x) / (1 + e^-2x). */
  word decay = fraction_of(power_of_two(1, times_log2_e((number){n.digits, n.scale + 1})));

  _Bool small = magnitude < SMALL;
  word quotient = divide(small ? above : ~decay, SIGN | (small ? below : decay) >> 1);
  real ordinary = pack_normal(SIGN_OF(x), normalise(quotient, small ? n.scale + 1 : 0));
  return (magnitude < TWO_TO(-HALF_WIDTH)) | (magnitude > INFINITE) ? x : ordinary;
}
