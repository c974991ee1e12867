// Product of two square matrices, in three nested loops.
#include <stdio.h>

#define N 16

void matrix_product(int a[N][N], int b[N][N], int product[N][N]) {
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < N; j++) {
      int sum = 0;
      for (int k = 0; k < N; k++)
        sum += a[i][k] * b[k][j];
      product[i][j] = sum;
    }
  }
}

int main(void) {
  int a[N][N], b[N][N], product[N][N];
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < N; j++) {
      a[i][j] = i + 2 * j;
      b[i][j] = i * j % 5 - 1;
    }
  }

  matrix_product(a, b, product);

  for (int i = 0; i < 4; i++)
    printf("%5d %5d %5d %5d\n", product[i][0], product[i][1], product[i][2], product[i][3]);
  return 0;
}
