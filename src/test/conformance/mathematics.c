// C99's <math.h> at zeros, poles and the ends of the range. A missing declaration would show too.
#include <math.h>
#include <stdio.h>

int kernel(float x, double y) {
  return fpclassify(x) + 10 * fpclassify(y) + 100 * isnormal(x) + 1000 * islessgreater(x, y) +
         10000 * isunordered(x, y) + 100000 * isgreaterequal(x, y);
}

static const double points[] = {0, -0.0, 1, -1, 2.5, -2.5, 1e-300, 1e300, 170.5, -150.5, INFINITY,
                                -INFINITY, NAN};

static void show(double value) {
  printf(isnan(value) ? " NaN" : " %.9g", value);
}

#define ROW(call)                                    \
  printf(#call);                                     \
  for (int i = 0; i < 13; i++) {                     \
    double x = points[i];                            \
    show(call);                                      \
  }                                                  \
  puts("")

int main(void) {
  int quotient;
  ROW(asinh(x));
  ROW(acosh(x));
  ROW(atanh(x));
  ROW(erf(x));
  ROW(erfc(x));
  ROW(tgamma(x));
  ROW(lgamma(x));
  ROW(logb(x));
  ROW(ilogb(x));
  ROW(remainder(x, 2));
  ROW(remquof(x, 2, &quotient));
  ROW(isfinite(x) ? (remquo(x, -0.75, &quotient), quotient) : 0);
  ROW(fdim(x, 1));
  ROW(nextafterf(x, 2));
  ROW(scalbn(x, 3));
  ROW(scalbln(x, -(1L << 40)));
  ROW(llround(x));
  ROW(llrint(x));
  ROW(kernel(x * 1e-40, x));
  printf("%f %f %d\n", NAN, nan(""), signbit(NAN) != 0);
  return 0;
}
