/* The integer functions of <stdlib.h>. A number that does not fit wraps. */
#include <library/ctype.c>

int abs(int x) { return x < 0 ? -x : x; }
long labs(long x) { return x < 0 ? -x : x; }
long long llabs(long long x) { return labs(x); }

long atol(const char *s) {
  char c;
  while (isspace(c = *s))
    s++;
  _Bool negative = c == '-';
  s += negative | (c == '+');
  unsigned long value = 0;
  while (isdigit(c = *s++))
    value = value * 10 + (c & 0xf);
  return negative ? -value : value;
}

int atoi(const char *s) { return (int)atol(s); }
long long atoll(const char *s) { return atol(s); }
