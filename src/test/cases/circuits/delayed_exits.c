// Values leave a loop from different iterations, and an outer loop swaps them. Each is an order
// in which a circuit without slots on its exits and back edges would stop.
#include <stdio.h>

unsigned kernel(const unsigned char lengths[6], unsigned x) {
  unsigned older = 1, old = 2;
  for (int round = 0; round < 6; round++) {
    unsigned before = x;
    int left = lengths[round];
    do {
      older = old;
      old = x;
      x = x * 3 + before;
    } while (--left > 0);
    unsigned swapped = older;
    older = x ^ old;
    x = swapped;
  }
  return older + 10 * old + 100 * x;
}

int main(void) {
  const unsigned char lengths[2][6] = {{1, 1, 1, 1, 1, 1}, {9, 0, 2, 30, 1, 3}};
  printf("%u %u\n", kernel(lengths[0], 5), kernel(lengths[1], 7));
  return 0;
}
