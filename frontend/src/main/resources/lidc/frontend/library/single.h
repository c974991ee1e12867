/* Makes the library's sources define the float functions. */
typedef float real;
typedef unsigned word;
typedef int signed_word;
#define NAME(name) name##f
#define WIDTH 32
#define FRACTION_BITS 23
#define BIAS 127

/* The first and the second word of a 128-bit constant, and all words of a 64-bit one. */
#define FIRST(upper, lower) (word)(upper##ul >> 32)
#define SECOND(upper, lower) (word)upper##ul
#define WORDS(bits) FIRST(bits, 0), SECOND(bits, 0)
