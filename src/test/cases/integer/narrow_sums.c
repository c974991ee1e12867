// Sums over known trips, driven to both ends of their ranges.
#include <stdio.h>

void narrow_sums(const signed char a[33], const unsigned char b[33], int stop, long out[7]) {
  int both_signs = 0, falling = 5, until_stop = 0, nested = 0, doubling = 1;
  short wrapping = 32000;
  unsigned clamped = 0;
  for (int i = 0; i < 33; i++) {
    both_signs += a[i];
    if (a[i] != 0) falling -= b[i];
    wrapping += b[i];
    clamped += b[i] > 8 ? 8 : b[i];
  }
  for (int i = 32; i >= 0; i--) {
    if (i == stop) break;
    until_stop += a[i] * a[i];
  }
  for (int i = 0; i < 5; i++) {
    for (int j = 0; j < stop; j++) nested += b[j];
    doubling += doubling + b[i];
  }
  out[0] = both_signs;
  out[1] = falling;
  out[2] = wrapping;
  out[3] = clamped;
  out[4] = until_stop;
  out[5] = nested;
  out[6] = doubling;
}

int main(void) {
  static const int fills[4][3] = {{-128, 255, -1}, {127, 255, 33}, {0, 0, 0}, {-7, 9, 16}};
  signed char a[33];
  unsigned char b[33];
  long out[7];
  for (int run = 0; run < 4; run++) {
    for (int i = 0; i < 33; i++) {
      a[i] = fills[run][0];
      b[i] = fills[run][1];
    }
    narrow_sums(a, b, fills[run][2], out);
    for (int i = 0; i < 7; i++) printf("%ld%c", out[i], i < 6 ? ' ' : '\n');
  }
  return 0;
}
