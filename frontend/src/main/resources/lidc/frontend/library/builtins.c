/* gcc's builtins on bits. The optimiser narrows the 32-bit forms to their width. */
#include <library/zeros.h>

/* Each group of four bits becomes the number of its ones. */
static unsigned ones_by_nibble(unsigned x) {
  unsigned pairs = ((x ^ x >> 1) & 0x55555555) | (x & x >> 1 & 0x55555555) << 1;
  return (pairs & 0x33333333) + (pairs >> 2 & 0x33333333);
}

static int sum_of_nibbles(unsigned x) {
  unsigned bytes = (x & 0x0f0f0f0f) + (x >> 4 & 0x0f0f0f0f);
  unsigned halves = bytes + (bytes >> 16);
  return (halves + (halves >> 8)) & 0x7f;
}

int __builtin_popcount(unsigned x) { return sum_of_nibbles(ones_by_nibble(x)); }

int __builtin_popcountl(unsigned long x) {
  return sum_of_nibbles(ones_by_nibble(x) + ones_by_nibble(x >> 32));
}

int __builtin_parity(unsigned x) {
  x ^= x >> 16;
  x ^= x >> 8;
  x ^= x >> 4;
  x ^= x >> 2;
  return (x ^ x >> 1) & 1;
}

int __builtin_parityl(unsigned long x) { return __builtin_parity(x ^ x >> 32); }
int __builtin_clz(unsigned x) { return leading_zeros(x, 32); }
int __builtin_clzl(unsigned long x) { return leading_zeros(x, 64); }
int __builtin_ctz(unsigned x) { return trailing_zeros(x, 32); }
int __builtin_ctzl(unsigned long x) { return trailing_zeros(x, 64); }
int __builtin_ffsl(long x) { return position(x & -x) + (x != 0); }
int __builtin_ffs(int x) { return __builtin_ffsl((unsigned)x); }

int __builtin_popcountll(unsigned long long x) { return __builtin_popcountl(x); }
int __builtin_parityll(unsigned long long x) { return __builtin_parityl(x); }
int __builtin_clzll(unsigned long long x) { return __builtin_clzl(x); }
int __builtin_ctzll(unsigned long long x) { return __builtin_ctzl(x); }
int __builtin_ffsll(long long x) { return __builtin_ffsl(x); }

unsigned short __builtin_bswap16(unsigned short x) { return x << 8 | x >> 8; }

unsigned __builtin_bswap32(unsigned x) {
  return (unsigned)__builtin_bswap16(x) << 16 | __builtin_bswap16(x >> 16);
}

unsigned long __builtin_bswap64(unsigned long x) {
  return (unsigned long)__builtin_bswap32(x) << 32 | __builtin_bswap32(x >> 32);
}
