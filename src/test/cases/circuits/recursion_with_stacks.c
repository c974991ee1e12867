// Tail calls, accumulators, mutual recursion, a call in a loop, and locals whose address is lent.
#include <stdio.h>

static unsigned gcd(unsigned a, unsigned b) { return b == 0 ? a : gcd(b, a % b); }
static unsigned factorial(unsigned n) { return n < 2 ? 1 : n * factorial(n - 1); }
static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static long down(int n, int bias);
static char up(int n, int bias) { return n <= 0 ? bias : down(n - 1, bias) * 3 - n; }
static long down(int n, int bias) { return n <= 0 ? 1 : up(n - 2, bias) - (long)n * n; }

static int queens(int columns[], int row, int n) {
  if (row == n)
    return 1;
  int found = 0;
  for (int column = 0; column < n; column++) {
    int safe = 1;
    for (int i = 0; i < row; i++)
      safe &= columns[i] != column && columns[i] - column != row - i && column - columns[i] != row - i;
    columns[row] = column;
    if (safe)
      found += queens(columns, row + 1, n);
  }
  return found;
}

static void lend(int n, int *sum) {
  int parts[2] = {n, 1};
  if (n > 0)
    lend(n - 1, &parts[n & 1]);
  *sum += parts[0] * 2 + parts[1];
}

int kernel(int which, int n) {
  int columns[8], sum = 0;
  switch (which) {
  case 0: return gcd(n * 91, 1001 * 6);
  case 1: return factorial(n);
  case 2: return fibonacci(n & 7);
  case 3: return up(n, 5) + down(n, 7);
  case 4: return queens(columns, 0, n % 6u);
  default: lend(n, &sum); return sum;
  }
}

int main(void) {
  for (int which = 0; which < 6; which++)
    printf("%d %d %d\n", kernel(which, 0), kernel(which, 7), kernel(which, 11));
  return 0;
}
