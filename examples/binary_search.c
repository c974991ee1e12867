// Binary search in a sorted array, with a return from inside the loop.
#include <stdio.h>

#define N 1024

int binary_search(const int sorted[N], int key) {
  int low = 0, high = N - 1;
  while (low <= high) {
    int middle = (low + high) / 2;
    if (sorted[middle] == key)
      return middle;
    if (sorted[middle] < key)
      low = middle + 1;
    else
      high = middle - 1;
  }
  return -1;
}

int main(void) {
  int squares[N];
  for (int i = 0; i < N; i++)
    squares[i] = i * i;

  int keys[4] = {0, 144, 145, 1046529};
  for (int i = 0; i < 4; i++)
    printf("index of %d: %d\n", keys[i], binary_search(squares, keys[i]));
  return 0;
}
