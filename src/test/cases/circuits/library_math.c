/* Builtins and <math.h> in hardware. Transcendental results are printed to five digits. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

void kernel(const float x[6], float y[6][4], double z[6], int bits[6]) {
  for (int i = 0; i < 6; i++) {
    float v = x[i];
    int whole = lroundf(v * 1000), exponent;
    y[i][0] = powf(fabsf(v), 1.5f);
    y[i][1] = sinf(v);
    y[i][2] = atan2f(floorf(v), sqrtf(fabsf(v)));
    y[i][3] = fmodf(frexpf(v, &exponent), 0.1f);
    z[i] = exp(v);
    bits[i] = __builtin_bswap32(__builtin_popcount(whole) << 8 | __builtin_clz(abs(whole) | 1)) + exponent;
  }
}

int main(void) {
  float x[6] = {0, 0.3f, -2.5f, 100, -740, 1e-40f}, y[6][4];
  double z[6];
  int bits[6];
  kernel(x, y, z, bits);
  for (int i = 0; i < 6; i++)
    printf("%.5g %.5g %.5g %a %.5g %x\n", y[i][0], y[i][1], y[i][2], y[i][3], z[i], bits[i]);
}
