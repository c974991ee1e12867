#include <stdio.h>
#define N 400
float kernel(const float a[N], const float b[N], float out[2]) {
  float s = 0, t = 1;
  for (int i = 0; i < N; i++) {
    if (a[i] > 0) {
      s += a[i];
    }
    if (b[i] <= 0) {
    } else {
      t += b[i];
    }
  }
  out[0] = s;
  return t;
}
int main(void) {
  static float a[N], b[N], out[2];
  for (int i = 0; i < N; i++) {
    a[i] = i % 32 < 4 ? 1.5f : -1;
    b[i] = (i + 16) % 32 < 4 ? 2.5f : -1;
  }
  printf("%f\n", kernel(a, b, out));
  return 0;
}
