// Running totals: element i of the output is the sum of the inputs up to i.
#include <stdio.h>

#define N 1000

void prefix_sum(const int input[N], int total[N]) {
  int sum = 0;
  for (int i = 0; i < N; i++) {
    sum += input[i];
    total[i] = sum;
  }
}

int main(void) {
  int input[N], total[N];
  for (int i = 0; i < N; i++)
    input[i] = i + 1;

  prefix_sum(input, total);

  for (int count = 1; count <= N; count *= 10)
    printf("sum of 1 to %d: %d\n", count, total[count - 1]);
  return 0;
}
