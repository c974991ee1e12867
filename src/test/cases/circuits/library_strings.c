/* The string functions in hardware, on arrays outside and inside the circuit, and on literals. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int offset(const char *found, const char *in) { return found ? found - in : -1; }

void kernel(const char a[16], const char b[16], int n, char joined[48], int out[13]) {
  char local[16];
  out[0] = strlen(a) * 100 + strnlen(b, n);
  out[1] = strcmp(a, b);
  out[2] = strncmp(a, b, n);
  out[3] = memcmp(a, b, n);
  out[4] = offset(memchr(a, b[0], n), a);
  out[5] = offset(strchr(a, b[0]), a);
  out[6] = offset(strrchr(a, b[0]), a);
  out[7] = offset(strstr(a, b), a);
  out[8] = strspn(a, b);
  out[9] = strcspn(a, "c1\351");
  out[10] = offset(strpbrk(a, b), a);
  out[11] = atoi(a);
  strncpy(local, b, sizeof local);
  out[12] = local[15] + toupper(local[0]) + isalpha(local[1]);
  strncat(strcat(strcpy(joined, a), local), a, n);
}

int main(void) {
  static const char words[][16] = {"", "aababcab", "abc", "ab\351", " \t-2147483648x", "+17"};
  for (int i = 0; i < 6; i++)
    for (int j = 0; j < 4; j++) {
      char a[16], b[16], joined[48];
      int out[13];
      memcpy(a, words[i], 16);
      memcpy(b, words[j], 16);
      kernel(a, b, (i + j) % 5, joined, out);
      unsigned hash = 0;
      for (int k = 0; k < 13; k++)
        printf("%d ", out[k]);
      for (char *c = joined; *c; c++)
        hash = hash * 31 + *c;
      printf("%u\n", hash);
    }
}
