// Inner arrays and globals whose words need fewer bits than their type, and some that only seem to.
#include <stdio.h>

static const int table[6] = {-3, 100, -128, 127, 0, 5};
static int signs[8] = {-1, 1};
static unsigned seeded[4] = {1, 0x80000000u};
static int copied[8];
static unsigned low_byte_read[4];
static unsigned bytes_written[4];
static int calls;

long narrow_words(int x, int at) {
  // Each of these reads what an earlier call has left.
  long sum = signs[at & 7] + 3L * seeded[at & 3] + 5 * copied[at & 7] + 7L * bytes_written[at & 3];
  sum += 11 * (low_byte_read[at & 3] >> 2 & 63) + 13L * calls;

  copied[(at + 1) & 7] = signs[at & 7] * table[at % 6];
  int capped = x > 5 ? 5 : x;
  signs[(at + 1) & 7] = capped < -9 ? -9 : capped;
  seeded[(at + 2) & 3] = x & 3;
  low_byte_read[(at + 1) & 3] = low_byte_read[at & 3] * 77 + x;
  ((unsigned char *)bytes_written)[(at * 5 + 4) & 15] = 1;
  calls = calls * 3 + (x & 1);
  return sum;
}

int main(void) {
  for (int i = 0; i < 16; i++) printf("%ld\n", narrow_words((i * 37 % 29 - 15) * (i % 3 + 1), i));
  return 0;
}
