// The source of the stored kernels and circuits in this folder.
#include <stdio.h>

static int square(int x) {
#pragma HLS inline off
  return x * x;
}

int sample(int a[4], int n) {
  int sum = 0;
  for (int i = 0; i < n; i++) {
    if (a[i] > 1)
      a[i] = square(a[i]);
    sum += i * 4;
  }
  printf("sum %d\n", sum);
  return sum;
}
