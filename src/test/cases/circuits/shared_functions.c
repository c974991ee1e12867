// Functions that are one circuit for all their calls: with state, with pointers to different
// objects, calling each other, and called from loops and arms.
#include <stdio.h>

static unsigned seed = 1;
static int calls[3];

static unsigned next(void) {
#pragma HLS inline off
  seed = seed * 1103515245u + 12345u;
  return seed >> 16;
}

static int *smallest(int *values, int count, int *visited) {
#pragma HLS inline off
  int *best = values;
  for (int i = 1; i < count; i++)
    if (values[i] < *best)
      best = values + i;
  *visited += count;
  calls[next() % 3]++;
  return best;
}

static int twice(int x) {
#pragma HLS inline off
  return 2 * x;
}

int kernel(int outer[6], int rounds, int *total) {
  int inner[5], visited = 0;
  for (int i = 0; i < 5; i++)
    inner[i] = next() & 63;
  while (rounds-- > 0) {
    int *a = smallest(outer, 6, &visited);
    if (*a & 1)
      *smallest(inner + 1, 4, total) += twice(twice(*a));
    *a += inner[rounds % 5] + twice(rounds);
    seed += visited;
  }
  return visited + calls[0] * 1000 + inner[1] + inner[4];
}

int main(void) {
  int outer[6] = {9, 4, 17, 3, 8, 5}, total = 0;
  for (int rounds = 0; rounds < 9; rounds += 4) {
    int result = kernel(outer, rounds, &total);
    printf("%d %d %d %d\n", result, total, outer[1], outer[3]);
  }
  return 0;
}
