// Finite impulse response filter: each output is a weighted sum of the last TAPS inputs.
#include <stdio.h>

#define TAPS 16
#define SAMPLES 256

void fir(const int input[SAMPLES + TAPS - 1], const int weight[TAPS], int output[SAMPLES]) {
  for (int n = 0; n < SAMPLES; n++) {
    int sum = 0;
    for (int k = 0; k < TAPS; k++)
      sum += weight[k] * input[n + TAPS - 1 - k];
    output[n] = sum >> 8;
  }
}

int main(void) {
  int weight[TAPS] = {1, 3, 7, 12, 19, 25, 29, 32, 32, 29, 25, 19, 12, 7, 3, 1};
  int input[SAMPLES + TAPS - 1], output[SAMPLES];
  for (int n = 0; n < SAMPLES + TAPS - 1; n++)
    input[n] = n % 64 < 32 ? 1000 : -1000; // a square wave

  fir(input, weight, output);

  for (int n = 16; n < 32; n += 2)
    printf("output[%d] = %d\n", n, output[n]);
  return 0;
}
