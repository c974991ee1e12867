// A slow read whose word is dropped must still end before the call does.
#include <stdio.h>

void kernel(const int table[8], int x, int y, int wanted, volatile int out[2]) {
  int word = table[x / y & 7];
  for (int i = 0; i < wanted; i++) {
    out[0] = word;
    out[1] = out[0] + out[0];
  }
}

int main(void) {
  const int table[8] = {3, 1, 4, 1, 5, 9, 2, 6};
  int out[2] = {0, 0};
  for (int wanted = 0; wanted < 4; wanted++) {
    kernel(table, 100, 7 + wanted, wanted & 1, out);
    printf("%d %d\n", out[0], out[1]);
  }
  return 0;
}
