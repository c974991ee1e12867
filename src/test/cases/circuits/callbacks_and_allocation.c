// Function pointers in structs, results and extra arguments, and objects made at run time.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

typedef int (*Unary)(int);
static int twice(int x) { return 2 * x; }
static int negate(int x) { return -x; }
static int apply(Unary f, int x) { return f ? f(x) : x; }
static int nested(int x) { return apply(twice, x) + apply(NULL, 1); }
static Unary choose(int x) { return x & 1 ? nested : negate; }

struct Stage { Unary run; int bias; };
static const struct Stage stages[3] = {{twice, 1}, {negate, 2}, {nested, 3}};

static long total(int count, ...) {
  va_list list;
  va_start(list, count);
  Unary f = va_arg(list, Unary);
  long sum = va_arg(list, long);
  while (count--)
    sum = sum * 3 + f(va_arg(list, int));
  va_end(list);
  return sum;
}

static int *filled(int count, int value) {
  int *block = malloc(count * sizeof *block);
  for (int i = 0; i < count; i++)
    block[i] = value + i;
  return block;
}

int kernel(int n, int x) {
  if (n < 1 || n > 8)
    return -1;
  int values[n];
  for (int i = 0; i < n; i++)
    values[i] = stages[i % 3].run(x) + stages[i % 3].bias + choose(i)(i);
  int *a = filled(n, x), *b = filled(4, 100);
  int sum = apply(nested, a[n - 1]) + b[n & 3];
  for (int round = 0; round < 2; round++) {
    short *counts = calloc(n, sizeof *counts);
    if (!counts)
      return -2;
    for (int i = 0; i < n; i++)
      sum += ++counts[(unsigned)values[i] % n];
    free(counts);
  }
  free(a);
  free(b);
  return sum + total(2, twice, 5L, values[0], -x) + total(0, negate, 9L);
}

int main(void) {
  for (int n = 0; n < 9; n += 2)
    printf("%d\n", kernel(n, 7 - 3 * n));
  return 0;
}
