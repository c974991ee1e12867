// The steps that 3n + 1 takes to reach 1. Argument and result are decimal digits of four bits each,
// so the Verilog around this function has only characters to shift.
#include <stdint.h>
#include <stdio.h>

// Reads the last five digits, for which no value on the way exceeds 32 bits.
uint32_t collatz(uint32_t digits) {
  uint32_t n = 0;
  for (int i = 0; i < 5; i++) {
    n = 10 * n + (digits >> 16 & 15);
    digits <<= 4;
  }
  uint16_t steps = 0;
  while (n > 1) {
    n = n & 1 ? 3 * n + 1 : n >> 1;
    steps += (steps & 0xff) == 0x99 ? 0x67 : (steps & 0xf) == 9 ? 7 : 1;
  }
  return steps;
}

int main(void) {
  uint32_t numbers[5] = {0x0, 0x1, 0x6, 0x27, 0x77031};
  for (int i = 0; i < 5; i++)
    printf("%x: %x\n", numbers[i], collatz(numbers[i]));
  return 0;
}
