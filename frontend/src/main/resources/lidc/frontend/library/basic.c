/* The functions of <math.h> that look at signs and classes, and the square root. */
#include <library/format.h>

/* A primitive. */
real square_root(real);

real NAME(sqrt)(real x) { return square_root(x); }
real NAME(fabs)(real x) { return real_of(MAGNITUDE(x)); }
real NAME(copysign)(real x, real y) { return real_of(MAGNITUDE(x) | SIGN_OF(y)); }

/* gcc leaves the sign of a float where it is. */
int NAME(signbit)(real x) { return WIDTH == 32 ? SIGN_OF(x) : SIGN_OF(x) != 0; }

int NAME(isnan)(real x) { return MAGNITUDE(x) > INFINITE; }
int NAME(isfinite)(real x) { return (bits_of(x) & INFINITE) != INFINITE; }
int NAME(isinf)(real x) { return MAGNITUDE(x) != INFINITE ? 0 : SIGN_OF(x) ? -1 : 1; }

real NAME(fmin)(real x, real y) { return (x < y) | NAME(isnan)(y) ? x : y; }
real NAME(fmax)(real x, real y) { return (x > y) | NAME(isnan)(y) ? x : y; }
