// The length of a vector. Each float sum waits for the one before it; with -ffast-math none does.
#include <math.h>
#include <stdio.h>

#define N 1000

float vector_length(const float v[N]) {
  float sum = 0;
  for (int i = 0; i < N; i++)
    sum += v[i] * v[i];
  return sqrtf(sum);
}

int main(void) {
  float v[N];
  for (int i = 0; i < N; i++)
    v[i] = (i % 17 - 8) / 3.0f;
  printf("|v| = %.3f\n", vector_length(v));
  return 0;
}
