// The second call ends the program from inside the circuit, after some stores.
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

static int data[4] = {3, 2, 1, 0};

int kernel(int a[4], int n) {
  assert(n <= 4);
  for (int i = 0; i < n; i++) {
    if (a[i] == 0)
      exit(0);
    a[i] *= 5;
  }
  return a[0];
}

static void show(void) { printf("%d %d %d %d\n", data[0], data[1], data[2], data[3]); }

int main(void) {
  atexit(show);
  printf("%d\n", kernel(data, 2));
  printf("%d\n", kernel(data, 4));
  return 1;
}
