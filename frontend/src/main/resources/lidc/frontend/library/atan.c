/*
 * Arc tangents. For a <= b, and c = j/16 near a/b, atan(a/b) = atan c + atan w, where
 * w = (a - c b) / (b + c a) is about 1/32 at most. Reflections give the other octants.
 */
#include <library/reciprocal.h>

/* Entry j is atan(j/16). */
#define ENTRY(digits) FIRST(digits, 0)
static const word arc_tangents[17] = {
#include <library/arc_tangents.h>
};
#undef ENTRY

/* Taylor's series for atan w. */
static number small_arc_tangent(number w) {
  word square = high(fraction_of(w), fraction_of(w));
#if WIDTH == 64
  word fourth = high(square, square);
  word tail = ONE_OVER(7) - ROUGH(square, ONE_OVER(9)) + ROUGH(fourth, ONE_OVER(11));
  word sum = ONE_OVER(3) - high(square, ONE_OVER(5)) + high(fourth, tail);
#else
  word sum = ONE_OVER(3) - high(square, ONE_OVER(5));
#endif
  return (number){w.digits - high(high(w.digits, square), sum), w.scale};
}

/* atan(a/b), for magnitudes a <= b. It is not normalised. */
static number first_octant(word small, word large) {
  number a = unpack(small), b = unpack(large);
  _Bool vanishes = (small == 0) | ((large == INFINITE) & (small != INFINITE));
  int gap = vanishes ? 4 * BIAS : b.scale - a.scale;
  word aligned = fraction_of((number){a.digits, -gap});
  word estimate = ((aligned >> (WIDTH - 12)) * reciprocal(b.digits) + (1 << 16)) >> 17;
  word j = estimate < 16 ? estimate : 16;

  signed_word above = (aligned << 3) - (b.digits >> 1) * j;
  word below = (b.digits >> 1) + times_short(aligned >> 1, j << 6);
  _Bool carry = below >> (WIDTH - 1);
  word dividend = j == 0 ? a.digits : (word)(above < 0 ? -above : above) << 1;
  number w = {divide(dividend, carry ? below : below << 1), 1 - carry - (j == 0 ? gap : 4)};

  number rest = small_arc_tangent(w);
  word entry = arc_tangents[j];
  word sum = above < 0 ? entry - fraction_of(rest) : entry + fraction_of(rest);
  return (number){j == 0 ? rest.digits : sum, j == 0 ? rest.scale : 0};
}

real NAME(atan2)(real y, real x) {
  word rise = MAGNITUDE(y), run = MAGNITUDE(x);
  _Bool steep = rise > run, left = SIGN_OF(x);
  number n = first_octant(steep ? run : rise, steep ? rise : run);

  /* These have two bits before the point. */
  word pi = FIRST(0xc90fdaa22168c235, 0), axis = steep ? pi >> 1 : pi;
  word reflected = steep & left ? axis + (fraction_of(n) >> 2) : axis - (fraction_of(n) >> 2);
  n = normalise(steep | left ? reflected : n.digits, steep | left ? 2 : n.scale);
  real ordinary = pack(SIGN_OF(y), n);
  return (rise > INFINITE) | (run > INFINITE) ? real_of(NOT_A_NUMBER) : ordinary;
}

real NAME(atan)(real x) { return NAME(atan2)(x, 1); }
