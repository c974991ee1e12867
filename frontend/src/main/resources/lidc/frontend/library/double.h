/* Makes the library's sources define the double functions. */
typedef double real;
typedef unsigned long word;
typedef long signed_word;
#define NAME(name) name
#define WIDTH 64
#define FRACTION_BITS 52
#define BIAS 1023

/* The first and the second word of a 128-bit constant, and all words of a 64-bit one. */
#define FIRST(upper, lower) upper##ul
#define SECOND(upper, lower) lower##ul
#define WORDS(bits) bits##ul
