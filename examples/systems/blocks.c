// The C blocks of the example systems. Each call is one firing.
#include <stdint.h>

#ifndef SHIFT
#define SHIFT 1
#endif

int16_t add(int16_t a, int16_t b) { return a + b; }

int16_t subtract(int16_t a, int16_t b) { return a - b; }

int16_t attenuate(int16_t x) { return x >> SHIFT; }

// The mean of this sample and the last.
int16_t smooth(int16_t x) {
  static int16_t last;
  int16_t mean = (x + last) >> 1;
  last = x;
  return mean;
}

// Two samples in, one out.
int16_t halve(const int16_t x[2]) { return (x[0] + x[1]) >> 1; }

// One sample in, three out.
void triple(int16_t x, int16_t y[3]) {
  static int16_t last;
  y[0] = last;
  y[1] = (x + last) >> 1;
  y[2] = x;
  last = x;
}
