// Integer square root, one bit of the result in each iteration, without a multiplier.
#include <stdint.h>
#include <stdio.h>

uint16_t isqrt(uint32_t n) {
  uint32_t root = 0;
  for (uint32_t bit = 1u << 30; bit != 0; bit >>= 2) {
    if (n >= root + bit) {
      n -= root + bit;
      root = (root >> 1) + bit;
    } else {
      root >>= 1;
    }
  }
  return root;
}

int main(void) {
  uint32_t values[5] = {0, 15, 16, 2000000, UINT32_MAX};
  for (int i = 0; i < 5; i++)
    printf("isqrt(%u) = %d\n", values[i], isqrt(values[i]));
  return 0;
}
