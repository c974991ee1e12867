/* The corners of C that only a run can check, in a test bench around a small kernel. */
#include <stdarg.h>
#include <stdio.h>

#define SHOW(x) printf("%s = %lld\n", #x, (long long)(x))

typedef struct {
  int a;
  char b[3];
} Pair;

struct Bits {
  unsigned a : 3;
  int b : 5;
  unsigned long c : 40;
  _Bool d : 1;
};

struct __attribute__((packed)) Packed {
  int i : 13;
  long l : 64;
};

int test_bench_language(int x) { return x + 1; }

static int counter;

static int next(void) { return ++counter; }

static int old_style(a, b) char a; float b; { return a + b; }

static Pair bumped(Pair p) {
  p.a++;
  return p;
}

static int sum(int n, ...) {
  va_list list;
  va_start(list, n);
  int total = 0;
  while (n--) total += va_arg(list, int);
  total += va_arg(list, Pair).a;
  total += va_arg(list, double);
  va_end(list);
  return total;
}

static int variable_lengths(int n, int k, int a[n][k]) {
  typedef int Row[n];
  int b[k][n];
  n = 1;
  int(*p)[k] = a + 1;
  b[1][1] = (*p)[2];
  return sizeof b + sizeof(Row) + b[1][1] + (p - a);
}

static int classify(unsigned x) {
  switch (x) {
    case 1 ... 5: return 1;
    default: return 2;
    case -1: return 3;
  }
}

int main(void) {
  SHOW(test_bench_language(1));

  struct Bits bits = {5, -3, 0xffffffffff, 1};
  SHOW(bits.a - 6 < 0);
  SHOW(bits.c + 1);
  SHOW(bits.a += 7);
  SHOW(bits.b--);
  SHOW(bits.b = 31);
  SHOW(bits.d = 4);
  struct Packed packed = {-2, 0x123456789abcdef0};
  SHOW(++packed.l);
  SHOW(packed.i *= 3);

  volatile Pair pair = {.b = "ab", .a = 5};
  SHOW(bumped(bumped(pair)).a);
  SHOW(sum(2, 3, 4, pair, 2.5));
  SHOW(old_style(300, 2.5));
  SHOW(variable_lengths(2, 3, (int[2][3]){1, 2, 3, 4, 5, 6}));
  SHOW(classify(3) * 100 + classify(0) * 10 + classify(-1));

  printf("%d %d\n", next(), next());
  int order[8] = {[0 ... 2] = next()};
  order[next()] = next();
  order[next() - 1] = next() + 1;
  for (int i = 0; i < 8; i++) SHOW(order[i]);
  SHOW(counter += next());
  SHOW(next() ?: 5);
  SHOW(({ int z = 3; z * z; }));
  return 0;
}
