#pragma once
#define INFINITY (1.0f / 0.0f)
#define NAN __builtin_nanf("")
#define HUGE_VAL (1.0 / 0.0)
#define HUGE_VALF INFINITY
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define FP_ILOGB0 (-2147483647 - 1)
#define FP_ILOGBNAN FP_ILOGB0
#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476

typedef float float_t;
typedef double double_t;

double fabs(double);
float fabsf(float);
double sqrt(double);
float sqrtf(float);
double cbrt(double);
float cbrtf(float);
double floor(double);
float floorf(float);
double ceil(double);
float ceilf(float);
double round(double);
float roundf(float);
double trunc(double);
float truncf(float);
double rint(double);
float rintf(float);
double nearbyint(double);
float nearbyintf(float);
double exp(double);
float expf(float);
double exp2(double);
float exp2f(float);
double expm1(double);
float expm1f(float);
double log(double);
float logf(float);
double log2(double);
float log2f(float);
double log10(double);
float log10f(float);
double log1p(double);
float log1pf(float);
double sin(double);
float sinf(float);
double cos(double);
float cosf(float);
double tan(double);
float tanf(float);
double asin(double);
float asinf(float);
double acos(double);
float acosf(float);
double atan(double);
float atanf(float);
double sinh(double);
float sinhf(float);
double cosh(double);
float coshf(float);
double tanh(double);
float tanhf(float);
double erf(double);
float erff(float);
double pow(double, double);
float powf(float, float);
double fmod(double, double);
float fmodf(float, float);
double fmin(double, double);
float fminf(float, float);
double fmax(double, double);
float fmaxf(float, float);
double atan2(double, double);
float atan2f(float, float);
double hypot(double, double);
float hypotf(float, float);
double copysign(double, double);
float copysignf(float, float);
double ldexp(double, int);
float ldexpf(float, int);
double frexp(double, int *);
float frexpf(float, int *);
double modf(double, double *);
float modff(float, float *);
double fma(double, double, double);
float fmaf(float, float, float);
long lround(double);
long lroundf(float);
long lrint(double);
long lrintf(float);
double asinh(double);
float asinhf(float);
double acosh(double);
float acoshf(float);
double atanh(double);
float atanhf(float);
double erfc(double);
float erfcf(float);
double tgamma(double);
float tgammaf(float);
double lgamma(double);
float lgammaf(float);
double logb(double);
float logbf(float);
double remainder(double, double);
float remainderf(float, float);
double fdim(double, double);
float fdimf(float, float);
double nextafter(double, double);
float nextafterf(float, float);
double remquo(double, double, int *);
float remquof(float, float, int *);
double scalbn(double, int);
float scalbnf(float, int);
double scalbln(double, long);
float scalblnf(float, long);
double nan(const char *);
float nanf(const char *);
int ilogb(double);
int ilogbf(float);
long long llround(double);
long long llroundf(float);
long long llrint(double);
long long llrintf(float);

int isnan(double), isnanf(float);
int isinf(double), isinff(float);
int isfinite(double), isfinitef(float);
int signbit(double), signbitf(float);
#define isnan(x) _Generic((x), float: isnanf, default: isnan)(x)
#define isinf(x) _Generic((x), float: isinff, default: isinf)(x)
#define isfinite(x) _Generic((x), float: isfinitef, default: isfinite)(x)
#define signbit(x) _Generic((x), float: signbitf, default: signbit)(x)
#define fpclassify(x) ({ \
  __auto_type __value = (x); \
  __auto_type __least = _Generic(__value, float: 0x1p-126f, default: 0x1p-1022); \
  __value != __value ? FP_NAN : __value == 0 ? FP_ZERO \
    : __value == INFINITY || __value == -INFINITY ? FP_INFINITE \
    : __value < __least && __value > -__least ? FP_SUBNORMAL : FP_NORMAL; })
#define isnormal(x) (fpclassify(x) == FP_NORMAL)

/* No comparison raises an exception, so the operators will do. */
#define isgreater(x, y) ((x) > (y))
#define isgreaterequal(x, y) ((x) >= (y))
#define isless(x, y) ((x) < (y))
#define islessequal(x, y) ((x) <= (y))
#define isunordered(x, y) (isnan(x) | isnan(y))
#define islessgreater(x, y) ({ \
  __auto_type __left = (x); \
  __auto_type __right = (y); \
  __left < __right || __left > __right; })
