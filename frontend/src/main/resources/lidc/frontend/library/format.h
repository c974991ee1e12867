/* The fields of a real, which is a float or a double. A word is an integer of the same width. */
#pragma once

/* Primitives. */
word bits_of(real);
real real_of(word);

#define SIGN ((word)1 << (WIDTH - 1))
#define HIDDEN_BIT ((word)1 << FRACTION_BITS)
#define EXPONENT_BITS (WIDTH - 1 - FRACTION_BITS)

/* The bits of 2^n, and of other reals. */
#define TWO_TO(n) ((word)(BIAS + (n)) << FRACTION_BITS)
#define ONE TWO_TO(0)
#define INFINITE TWO_TO(BIAS + 1)
#define NOT_A_NUMBER (INFINITE | HIDDEN_BIT >> 1)

#define SIGN_OF(x) (bits_of(x) & SIGN)
#define MAGNITUDE(x) (bits_of(x) & ~SIGN)
#define EXPONENT(magnitude) ((int)((magnitude) >> FRACTION_BITS) - BIAS)
