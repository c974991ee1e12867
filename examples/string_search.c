// Finds the first place where a pattern occurs in a text. Both end in a zero byte.
#include <stdio.h>

#define TEXT 128
#define PATTERN 16

int string_search(const char text[TEXT], const char pattern[PATTERN]) {
  for (int start = 0; text[start] != '\0'; start++) {
    int matched = 0;
    while (pattern[matched] != '\0' && text[start + matched] == pattern[matched])
      matched++;
    if (pattern[matched] == '\0')
      return start;
  }
  return -1;
}

int main(void) {
  char text[TEXT] = "she sells sea shells by the sea shore";
  char shore[PATTERN] = "sea shore", ship[PATTERN] = "ship";
  printf("'%s' is at %d\n", shore, string_search(text, shore));
  printf("'%s' is at %d\n", ship, string_search(text, ship));
  return 0;
}
