// Flags, widths, precisions and lengths, on the values at which their rules change.
#include <stdio.h>

void kernel(long n, double x, int width, int precision) {
  int i = n;
  printf("%d|%+i|% 5d|%-5u|%05d|%.3d|%8.0x|%#X|%#o|%#.0o|%#010x|%hhu|%hd|", i, i, i, i, i, i, i, i, i, i, i, i, i);
  printf("%ld|%lu|%#lo|%+0*.*ld|%-3c|%3c\n", n, n, n, width, precision, n, 'a' + (i & 7), 'A' + (i & 7));
  printf("%f|%.0f|%#.0f|%+012.2F|%e|%.0E|%#.0e|% -14.3e|", x, x, x, x, x, x, x, x);
  printf("%g|%.0g|%#.3g|%010G|%.17g|%*.*f|%0*.*g\n", x, x, x, x, x, width, precision, x, width, precision, x);
}

int main(void) {
  static const long integers[] = {0, 1, -1, 8, 255, -128, 32768, 2147483647, -2147483648L, 1L << 63, 1234567890123L};
  static const double floats[] = {0.0, -0.0, 0.5, 1.5, 2.5, 9.9999995, 0.0001, 0.00001234, 999999.4, 1e6, -1e100,
                                  4.9e-324, 2.2250738585072014e-308, 0.004, 0.995, 1.0 / 0.0, -1.0 / 0.0};
  for (int k = 0; k < 17; k++) kernel(integers[k % 11], floats[k], 3 * k - 20, k % 9 - 2);
  union { unsigned long bits; double value; } nan = {0x7ff8000000000000};
  kernel(7, nan.value, 6, 1);
  nan.bits |= 1UL << 63;
  kernel(9, nan.value, -6, 1);
  return 0;
}
