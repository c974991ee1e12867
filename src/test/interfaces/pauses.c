// What must survive a pause: an inner array, a pipelined divider, printing, a sum, and an early exit.
#include <stdio.h>
#include <stdlib.h>

#define N 700

static int seen[16];

int kernel(int first, int limit, int *a, const unsigned short b[N], unsigned char out[N]) {
#pragma HLS interface port=a depth=700
  int sum = 0;
  for (int i = first; i < N - 2; i++) {
    int v = a[i + 2] / (b[i] | 1) + seen[b[i] & 15]++;
    a[i] = v;
    out[i] = v;
    sum += v;
    if (i % 128 == 0) printf("%d: %d\n", i, sum);
  }
  if (sum > limit) exit(0);
  return sum;
}

int main(void) {
  static int a[N];
  static unsigned short b[N];
  static unsigned char out[N];
  for (int call = 0; call < 3; call++) {
    for (int i = 0; i < N; i++) a[i] = rand() % 100000, b[i] = rand() % 300;
    kernel(call * 333, call == 2 ? -1 : 1 << 30, a, b, out);
  }
  return 1;
}
