/* Fixed-point arithmetic. Unless a comment says otherwise, a word is a fraction of 2^WIDTH. */
#pragma once
#include <library/number.h>

/* Primitives: the upper words of full products. */
word high(word, word);
signed_word signed_high(signed_word, signed_word);

#define HALF_WIDTH (WIDTH / 2)

/* A constant below 1, to the 53 bits of a double; and 1/n, to all bits. */
#define FIXED(x) ((word)((x) * 2 * SIGN))
#define ONE_OVER(n) ((word)(~0ul / (n) >> (64 - WIDTH)))

/* A product that is right in its upper half only, from a quarter of the multipliers. */
#define ROUGH(a, b) (((a) >> HALF_WIDTH) * ((b) >> HALF_WIDTH))

/* An integer of two words, with or without a sign. */
typedef struct {
  word upper, lower;
} wide;

/* A number with two words of digits. */
typedef struct {
  word upper, lower;
  int scale;
} precise;

static wide add(wide a, wide b) {
  word lower = a.lower + b.lower;
  return (wide){a.upper + b.upper + (lower < b.lower), lower};
}

/* Negates, but for one unit in the last place, which saves the carry. */
static wide complement_if(_Bool negative, wide a) {
  return (wide){a.upper ^ -(word)negative, a.lower ^ -(word)negative};
}

/* By less than a word, and by more than nothing. */
static wide shift_right_signed(wide a, int count) {
  return (wide){(signed_word)a.upper >> count, a.upper << (WIDTH - count) | a.lower >> count};
}

/* The first word of two, after a shift to the left by less than a word. */
static word funnel(word first, word second, int count) {
  return first << count | second >> 1 >> (count ^ (WIDTH - 1));
}

static precise normalise_wide(wide a, int scale) {
  word upper = a.upper ? a.upper : a.lower, lower = a.upper ? a.lower : 0;
  int zeros = leading_zeros(upper, WIDTH) & (WIDTH - 1);
  return (precise){funnel(upper, lower, zeros), lower << zeros,
                   (a.upper ? scale : scale - WIDTH) - zeros};
}

/* Right to a word and a half. The product is not normalised. */
static precise multiply(precise a, precise b) {
  wide product = {high(a.upper, b.upper), a.upper * b.upper};
  product = add(product, (wide){0, ROUGH(a.upper, b.lower)});
  product = add(product, (wide){0, ROUGH(a.lower, b.upper)});
  return (precise){product.upper, product.lower, a.scale + b.scale};
}
