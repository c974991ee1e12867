// Euclid's greatest common divisor. The data decide how often the loop runs.
#include <stdio.h>

unsigned gcd(unsigned a, unsigned b) {
  while (b != 0) {
    unsigned remainder = a % b;
    a = b;
    b = remainder;
  }
  return a;
}

int main(void) {
  printf("gcd(1071, 462) = %u\n", gcd(1071, 462));
  printf("gcd(832040, 514229) = %u\n", gcd(832040, 514229));
  printf("gcd(12, 0) = %u\n", gcd(12, 0));
  return 0;
}
