#include <stdio.h>
#define N 500
int kernel(const int a[N], const int b[N], const int c[N], const int d[N]) {
  int s = 0;
  for (int i = 0; i < N; i++)
    s += a[i] * b[i] * a[i] + i;
  int t = 0;
  for (int i = 0; i < N; i++)
    t += (c[i] + s) * d[i] * c[i] + i;
  return t;
}
int main(void) {
  static int a[N], b[N], c[N], d[N];
  for (int i = 0; i < N; i++)
    a[i] = i % 7, b[i] = i % 5, c[i] = i % 3, d[i] = i % 11;
  printf("%d\n", kernel(a, b, c, d));
  return 0;
}
