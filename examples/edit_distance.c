// Levenshtein distance between two strings, by dynamic programming over one row.
#include <stdio.h>

#define CAPACITY 32

static int smaller(int a, int b) { return a < b ? a : b; }

int edit_distance(const char a[CAPACITY], int a_length, const char b[CAPACITY], int b_length) {
  int row[CAPACITY + 1];
  for (int j = 0; j <= b_length; j++)
    row[j] = j;

  for (int i = 1; i <= a_length; i++) {
    int diagonal = i - 1, left = i;
    row[0] = left;
    for (int j = 1; j <= b_length; j++) {
      int above = row[j];
      int replace = diagonal + (a[i - 1] != b[j - 1]);
      left = smaller(replace, smaller(above, left) + 1);
      row[j] = left;
      diagonal = above;
    }
  }
  return row[b_length];
}

int main(void) {
  char kitten[CAPACITY] = "kitten", sitting[CAPACITY] = "sitting";
  char intention[CAPACITY] = "intention", execution[CAPACITY] = "execution";
  printf("%s to %s: %d\n", kitten, sitting, edit_distance(kitten, 6, sitting, 7));
  printf("%s to %s: %d\n", intention, execution, edit_distance(intention, 9, execution, 9));
  return 0;
}
