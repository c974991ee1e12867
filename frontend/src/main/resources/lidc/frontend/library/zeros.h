/* Counts of leading and trailing zeros, as shallow logic. Zero has as many as it has bits. */
#pragma once

/* The position of the only bit that is set, or 0. */
static int position(unsigned long bit) {
  return ((bit & 0xaaaaaaaaaaaaaaaa) != 0) | ((bit & 0xcccccccccccccccc) != 0) << 1 |
         ((bit & 0xf0f0f0f0f0f0f0f0) != 0) << 2 | ((bit & 0xff00ff00ff00ff00) != 0) << 3 |
         ((bit & 0xffff0000ffff0000) != 0) << 4 | ((bit & 0xffffffff00000000) != 0) << 5;
}

/* Of a number of 32 or 64 bits. */
static int leading_zeros(unsigned long x, int width) {
  x |= x >> 1;
  x |= x >> 2;
  x |= x >> 4;
  x |= x >> 8;
  x |= x >> 16;
  x |= x >> 32;
  return x & 1 ? position(x ^ x >> 1) ^ (width - 1) : width;
}

static int trailing_zeros(unsigned long x, int width) {
  return position(x & -x) | (x ? 0 : width);
}
