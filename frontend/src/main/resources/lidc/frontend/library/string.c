/* <string.h>. Each loop counts an index, and reads a string once in an iteration. */
#include <stddef.h>

int memcmp(const void *left, const void *right, size_t count) {
  const unsigned char *a = left, *b = right;
  int difference = 0;
  for (size_t i = 0; i < count && difference == 0; i++)
    difference = a[i] - b[i];
  return difference;
}

void *memchr(const void *bytes, int wanted, size_t count) {
  const unsigned char *s = bytes;
  for (size_t i = 0; i < count; i++)
    if (s[i] == (unsigned char)wanted)
      return (void *)(s + i);
  return NULL;
}

size_t strlen(const char *s) {
  size_t length = 0;
  while (s[length])
    length++;
  return length;
}

size_t strnlen(const char *s, size_t limit) {
  size_t length = 0;
  while (length < limit && s[length])
    length++;
  return length;
}

int strcmp(const char *left, const char *right) {
  unsigned char a, b;
  size_t i = 0;
  do {
    a = left[i];
    b = right[i++];
  } while (a == b && a);
  return a - b;
}

int strncmp(const char *left, const char *right, size_t limit) {
  unsigned char a = 1, b = 1;
  for (size_t i = 0; i < limit && a == b && a; i++) {
    a = left[i];
    b = right[i];
  }
  return a - b;
}

char *strcpy(char *to, const char *from) {
  for (size_t i = 0; (to[i] = from[i]); i++)
    ;
  return to;
}

char *strncpy(char *to, const char *from, size_t count) {
  size_t i = 0;
  for (char c; i < count && (c = from[i]); i++)
    to[i] = c;
  for (; i < count; i++)
    to[i] = 0;
  return to;
}

char *strcat(char *to, const char *from) {
  strcpy(to + strlen(to), from);
  return to;
}

char *strncat(char *to, const char *from, size_t limit) {
  char *end = to + strlen(to);
  size_t i = 0;
  for (char c; i < limit && (c = from[i]); i++)
    end[i] = c;
  end[i] = 0;
  return to;
}

char *strchr(const char *s, int wanted) {
  size_t i = 0;
  char c;
  while ((c = s[i]) && c != (char)wanted)
    i++;
  return c == (char)wanted ? (char *)s + i : NULL;
}

char *strrchr(const char *s, int wanted) {
  size_t i = 0, after_last = 0;
  char c;
  do {
    c = s[i++];
    if (c == (char)wanted)
      after_last = i;
  } while (c);
  return after_last ? (char *)s + (after_last - 1) : NULL;
}

/* One loop, not two: a mismatch moves the start on, and goes back to the pattern's first byte. */
char *strstr(const char *text, const char *pattern) {
  size_t start = 0, matched = 0;
  for (char wanted; (wanted = pattern[matched]);) {
    char c = text[start + matched];
    if (!c)
      return NULL;
    start += c != wanted;
    matched = c == wanted ? matched + 1 : 0;
  }
  return (char *)text + start;
}

/* How many bytes at the start of s are in the set, or how many are not. */
static size_t span(const char *s, const char *set, _Bool inside) {
  size_t length = 0;
  for (char c; (c = s[length]); length++) {
    size_t i = 0;
    char member;
    while ((member = set[i]) && member != c)
      i++;
    if ((member != 0) != inside)
      break;
  }
  return length;
}

size_t strspn(const char *s, const char *accepted) { return span(s, accepted, 1); }
size_t strcspn(const char *s, const char *rejected) { return span(s, rejected, 0); }

char *strpbrk(const char *s, const char *wanted) {
  size_t length = span(s, wanted, 0);
  return s[length] ? (char *)s + length : NULL;
}
