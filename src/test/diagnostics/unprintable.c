#include <stdio.h>

int kernel(const char text[8], double x) {
  printf(text); // error: must be known at compile time
  printf("%p\n", (void *)text); // error: a pointer has no address in hardware
  printf("%a\n", x); // error: hardware cannot print '%a'
  printf("%d %d\n", 1); // error: no argument for '%d'
  printf("50%"); // error: write '%%'
  fprintf(stderr, "note\n"); // warning: leaves out what goes to stderr
  return printf("%f\n", x); // error: cannot count the characters of '%f'
}
