// Insertion sort, in place. The inner loop ends on a value that it has just read.
#include <stdio.h>
#include <stdlib.h>

#define N 32

void insertion_sort(int a[N]) {
  for (int i = 1; i < N; i++) {
    int key = a[i];
    int j = i;
    while (j > 0 && a[j - 1] > key) {
      a[j] = a[j - 1];
      j--;
    }
    a[j] = key;
  }
}

int main(void) {
  int a[N];
  for (int i = 0; i < N; i++)
    a[i] = rand() % 100;

  insertion_sort(a);

  for (int i = 0; i < N; i++)
    printf("%d%c", a[i], i == N - 1 ? '\n' : ' ');
  return 0;
}
