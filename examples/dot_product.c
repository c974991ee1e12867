// Dot product: one multiplication and one addition for each pair of elements.
#include <stdio.h>

#define N 1000

int dot_product(const int a[N], const int b[N]) {
  int sum = 0;
  for (int i = 0; i < N; i++)
    sum += a[i] * b[i];
  return sum;
}

int main(void) {
  int a[N], b[N];
  for (int i = 0; i < N; i++) {
    a[i] = i - 300;
    b[i] = i % 7;
  }
  printf("a . b = %d\n", dot_product(a, b));
  return 0;
}
