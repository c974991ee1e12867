#include <setjmp.h>
#include <stdlib.h>

struct Node { struct Node *next; int value; };
static int *last;
static jmp_buf there;
static int (*never)(int);

int kernel(int n, int (*callback)(int)) {
  int any[n]; // error: not known to stay within
  struct Node *list = 0;
  for (int i = 0; i < n; i++) {
    struct Node *node = malloc(sizeof *node); // error: several blocks
    *node = (struct Node){list, i};
    list = node;
  }
  int *previous = last;
  last = malloc(sizeof *last); // error: several blocks
  previous = realloc(previous, 8); // error: a memory cannot grow
  if (setjmp(there)) // error: return an error code
    return never(n); // error: never gives this pointer a function
  return callback(any[0] + list->value + *previous); // error: comes in through a port
}
