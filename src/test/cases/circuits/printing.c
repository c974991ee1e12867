// A kernel prints in program order, between the lines of its test bench.
#include <stdio.h>

static const char *const units[] = {"%d byte\n", "%d bytes\n"};

static int note(const char *format, int value) { return printf(format, value); }

static void show(int row, long value) {
#pragma HLS inline off
  fprintf(stdout, "%2d|%-+6ld|%#lx|%#o|%hhd|%05hu|%.0d|\n", row, value, value, row, row * 50, row - 2, row);
}

int kernel(const char name[8], int n, double x) {
  int count = puts(name);
  count += printf("[%8s][%-8s][%.2s][%*.*s][%5s][%.1s]\n", name, name, name, 7 - 4 * n, n, name, "ab", "cd");
  for (int i = 0; i < n; i++) {
    show(i, 1000L * i - 1500);
    if (i & 1) count += putchar('a' + i);
  }
  count += printf(n > 2 ? "many: %*d %#.*x\n" : "few: %*u %#.*o\n", 3 - 3 * n, -n, n, 40 * n);
  note(units[n != 1], n);
  printf("%f %10.3e %g %G %+.0f %#g\n", x, x, x, x, x, x);
  fputs("100% \"caf\303\251\" \\ `x` // /*\t", stdout);
  putc('\n', stdout);
  fflush(stdout);
  show(9, count);
  return count;
}

int main(void) {
  char name[8] = "lidc";
  double values[] = {-0.0, 2.5, 1e-7, 123456789.125, 1.0 / 0.0};
  for (int n = 0; n < 5; n++) {
    printf("call %d: ", n);
    printf("gave %d\n", kernel(name, n, values[n]));
    name[n + 2] = 'A' + n;
  }
  return 0;
}
