// Matrix times vector. Each row is summed in a scalar, and the next row follows without a gap.
#include <stdio.h>

#define N 100

void matrix_vector(int matrix[N][N], const int x[N], int y[N]) {
  for (int row = 0; row < N; row++) {
    int sum = 0;
    for (int column = 0; column < N; column++)
      sum += matrix[row][column] * x[column];
    y[row] = sum;
  }
}

int main(void) {
  int matrix[N][N], x[N], y[N];
  for (int row = 0; row < N; row++) {
    x[row] = row % 9 - 3;
    for (int column = 0; column < N; column++)
      matrix[row][column] = (row * 7 + column * 3) % 23;
  }

  matrix_vector(matrix, x, y);

  for (int row = 0; row < N; row += 33)
    printf("y[%d] = %d\n", row, y[row]);
  return 0;
}
