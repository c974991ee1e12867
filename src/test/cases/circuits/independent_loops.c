// Two loops that share nothing run at the same time.
#include <stdio.h>

#define N 1000

int kernel(const int a[N], const int b[N], const int c[N], const int d[N]) {
  int first = 0, second = 0;
  for (int i = 0; i < N; i++)
    first += a[i] * b[i];
  for (int i = 0; i < N; i++)
    second += c[i] * d[i];
  return first - second;
}

int main(void) {
  static int a[N], b[N], c[N], d[N];
  for (int i = 0; i < N; i++) {
    a[i] = i;
    b[i] = i % 7 - 3;
    c[i] = 5 - i;
    d[i] = i % 11;
  }
  printf("%d\n", kernel(a, b, c, d));
  return 0;
}
