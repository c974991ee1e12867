// Runs a Verilator model for so many cycles, and prints the seconds and how often OUTPUT was high.
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "Vpeer.h"

int main(int, char **arguments) {
  Vpeer top;
  long cycles = atol(arguments[1]), outputs = 0;
  unsigned long data = 1;
  auto begin = std::chrono::steady_clock::now();
  for (long cycle = 0; cycle <= cycles; cycle++) {
    data = data * 6364136223846793005u + 1;
    top.rst = cycle == 0;
    DRIVE
    top.clk = 0;
    top.eval();
    outputs += top.OUTPUT;
    top.clk = 1;
    top.eval();
  }
  printf("%f %ld\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count(), outputs);
}
