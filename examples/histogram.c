// Histogram of pixel values. Two iterations collide in `count` whenever their pixels share a bin.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define PIXELS 1024
#define BINS 8

void histogram(const uint8_t pixel[PIXELS], int count[BINS]) {
  for (int bin = 0; bin < BINS; bin++)
    count[bin] = 0;
  for (int i = 0; i < PIXELS; i++)
    count[pixel[i] / (256 / BINS)]++;
}

int main(void) {
  uint8_t pixel[PIXELS];
  int count[BINS];
  for (int i = 0; i < PIXELS; i++)
    pixel[i] = rand() % 128 + rand() % 128;

  histogram(pixel, count);

  for (int bin = 0; bin < BINS; bin++)
    printf("bin %d: %d\n", bin, count[bin]);
  return 0;
}
