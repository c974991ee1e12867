// A variable-length array dies with its block; what alloca gives lasts until the function returns.
#include <alloca.h>
#include <stdio.h>

int kernel(int x) { return x + 1; }

int main(void) {
  int sum = 0, *kept[3];
  for (int round = 0; round < 1100; round++) {
    char megabyte[(1 << 20) + round];
    megabyte[round] = round & 7;
    sum += megabyte[round];
  }
  for (int i = 0; i < 3; i++) {
    kept[i] = alloca(sizeof(int));
    *kept[i] = i + 4;
  }
  printf("%d %d\n", kernel(sum), *kept[0] + *kept[1] + *kept[2]);
  return 0;
}
