/*
 * Sine, cosine and tangent. Every argument, however large, is reduced in the same way: it is
 * multiplied by just those bits of 2/pi that matter at its exponent, as Payne and Hanek do.
 */
#include <library/reciprocal.h>

/* Below this, sin x and tan x round to x, and cos x to 1. */
#define TINY TWO_TO(-HALF_WIDTH / 2 - FRACTION_BITS / 4)

/* 2/pi after some zeros, four times: each copy starts a word later, so all are read at once. */
#define PADDING (3 * WIDTH)
#include <library/two_over_pi.h>
static const word two_over_pi_0[] = {0, 0, 0, TWO_OVER_PI};
static const word two_over_pi_1[] = {0, 0, TWO_OVER_PI};
static const word two_over_pi_2[] = {0, TWO_OVER_PI};
static const word two_over_pi_3[] = {TWO_OVER_PI};

/* The angle quadrant * pi/2 + rest, or with "before" - rest. The rest is at most pi/4. */
typedef struct {
  int quadrant;
  _Bool before;
  number rest;
} angle;

static angle reduce(word magnitude) {
  word digits = HIDDEN_BIT | (magnitude & (HIDDEN_BIT - 1));
  /* Earlier bits of 2/pi would only add whole turns. */
  int first = EXPONENT(magnitude < TINY ? TINY : magnitude) - FRACTION_BITS - 2 + PADDING;
  unsigned index = (unsigned)first / WIDTH, shift = (unsigned)first % WIDTH;
  word b = two_over_pi_1[index], c = two_over_pi_2[index];
  word upper = funnel(two_over_pi_0[index], b, shift), middle = funnel(b, c, shift);
  word lower = funnel(c, two_over_pi_3[index], shift);
  wide turns = {digits * upper + high(digits, middle), digits * middle};
  turns = add(turns, (wide){0, high(digits, lower)});

  _Bool before = turns.upper >> (WIDTH - 3) & 1;
  wide distance = complement_if(before, turns);
  precise rest = normalise_wide((wide){distance.upper & ~(word)0 >> 3, distance.lower}, 2);
  number radians = {high(rest.upper, FIRST(0xc90fdaa22168c235, 0)), rest.scale + 1};
  return (angle){(turns.upper >> (WIDTH - 2)) + before, before, radians};
}

/* Taylor's coefficient of x^n in cos x, or in sin x / x, for the given n!, without its sign. */
#define TERM(n, factorial) (cosine ? ONE_OVER(factorial) : ONE_OVER(factorial * (n + 1ul)))

/* The sine or cosine of at most pi/4, with at most two leading zeros. */
static number series(number x, _Bool cosine) {
  word square = fraction_of((number){high(x.digits, x.digits), 2 * x.scale});
  word fourth = high(square, square);
  word sum = TERM(10, 3628800);
#if WIDTH == 64
  word last = TERM(14, 87178291200) - ((square >> 32) * TERM(16, 20922789888000) >> 32);
  sum += ((fourth >> 32) * last >> 32) - high(square, TERM(12, 479001600));
#endif
  sum = TERM(6, 720) - high(square, TERM(8, 40320)) + high(fourth, sum);
  sum = TERM(2, 2) - high(square, TERM(4, 24)) + high(fourth, sum);
  word factor = cosine ? ~(word)0 : x.digits;
  return (number){factor - high(high(factor, square), sum), cosine ? 0 : x.scale};
}

/* The sine of a magnitude plus some right angles. */
static real sine(word sign, word magnitude, int right_angles) {
  angle a = reduce(magnitude);
  int quadrant = a.quadrant + right_angles;
  _Bool cosine = quadrant & 1, negative = (quadrant >> 1 & 1) ^ (a.before & !cosine);
  number n = series(a.rest, cosine);
  return pack_normal(negative ? sign ^ SIGN : sign, adjust(n.digits, n.scale));
}

static real unless_special(real x, real if_tiny, real ordinary) {
  return MAGNITUDE(x) >= INFINITE ? real_of(NOT_A_NUMBER) : MAGNITUDE(x) < TINY ? if_tiny : ordinary;
}

real NAME(sin)(real x) { return unless_special(x, x, sine(SIGN_OF(x), MAGNITUDE(x), 0)); }
real NAME(cos)(real x) { return unless_special(x, 1, sine(0, MAGNITUDE(x), 1)); }

real NAME(tan)(real x) {
  angle a = reduce(MAGNITUDE(x));
  _Bool odd = a.quadrant & 1;
  number above = series(a.rest, odd), below = series(a.rest, !odd);
  above = adjust(above.digits, above.scale);
  below = adjust(below.digits, below.scale);
  number n = adjust(divide(above.digits, below.digits), above.scale - below.scale + 1);
  return unless_special(x, x, pack_normal(odd != a.before ? SIGN_OF(x) ^ SIGN : SIGN_OF(x), n));
}
