// Runs the program that PROGRAM names again and again, without its printing.
#include <stdio.h>
#define printf(...) 0
#define main once
#include PROGRAM
#undef main

int main(void) {
  int sum = 0;
  for (int round = 0; round < ROUNDS; round++) sum += once();
  return sum == -1;
}
