// Universal character names, the scopes of statements, and bit-fields of realigned types.
#include <stddef.h>
#include <stdio.h>

#define \u03b1 4
enum { A = 1 };
typedef int Wide __attribute__((aligned(8)));
typedef long Narrow __attribute__((aligned(2)));
struct Fields { char a; Wide x : 3; char b; Narrow y : 60; char c; };

int kernel(int caf\u00e9) { return café + α + \U000003B1; }

int main(void) {
  while (sizeof(enum { A = 2 }) == 0) {}
  do {} while (sizeof(enum { A = 3 }) == 0);
  switch (sizeof(enum { A = 4 })) {}
  if (kernel(0) == 0) (void)sizeof(enum { A = 5 });
  else printf("%d\n", A);
  printf("%d\n", kernel(A));

  struct Fields fields = {1, -2, 3, -4, 5};
  fields.y *= 1L << 50;
  printf("%zu %zu %zu\n", offsetof(struct Fields, b), offsetof(struct Fields, c), sizeof fields);
  printf("%d %d %ld %d\n", fields.x, fields.b, (long)fields.y, fields.c);
  return 0;
}
