// Pointers in memory: a list in a pool of odd-sized nodes, a table of strings, a pointer that
// lasts from call to call, a round trip through an integer, and copies that overlap.
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct node {
  short key;
  struct node *next;
  long weight;
};

struct __attribute__((packed)) record {
  char tag;
  int value;
};

static const char *const words[] = {"zero", "one", "three", NULL};
static short ring[5] = {5, 4, 3, 2, 1};
static short *cursor = ring + 3;

long kernel(const short keys[6], int shift, int line[12]) {
  struct node pool[6], *head = NULL;
  for (int i = 0; i < 6; i++) {
    struct node **link = &head;
    while (*link && (*link)->key < keys[i])
      link = &(*link)->next;
    pool[i] = (struct node){keys[i], *link, i * 10000000000L};
    *link = &pool[i];
  }
  long sum = 0;
  for (struct node *at = head; at; at = at->next)
    sum = sum * 3 + at->key + at->weight + (at - pool);

  for (const char *const *word = words; *word; word++)
    for (const char *letter = *word; *letter; letter++)
      sum += *letter * (letter - *word);

  *cursor += shift;
  cursor = cursor == ring + 4 ? ring : cursor + 1;
  sum += *(short *)((uintptr_t)ring + 2 * (shift & 3)) + *cursor;

  struct record records[3];
  memset(records, shift, sizeof records);
  records[shift % 3].value = keys[0];
  sum += ((unsigned char *)records)[shift + 2] + records[1].value;

  memmove(line + shift, line + 3, (9 - shift) * sizeof *line);
  return sum;
}

int main(void) {
  const short keys[6] = {30, -2, 7, 7, 100, -50};
  int line[12] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  for (int shift = 1; shift < 8; shift += 2) {
    printf("%ld:", kernel(keys, shift, line));
    for (int i = 0; i < 12; i++)
      printf(" %d", line[i]);
    printf("\n");
  }
  return 0;
}
