// Functions whose results are wider than an int, wide strings, and unfinished numbers.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

int kernel(int x) { return x; }

int main(void) {
  char text[16] = "a,b", *rest, *end;
  puts(strtok_r(text, ",", &rest));
  puts(strndup("abcd", 2));
  puts(index("abc", 'b'));
  printf("%d\n", (int)(stpcpy(text, "xyz") - text));
  printf("%zu\n", strxfrm(text, "ab", sizeof text));
  printf("%s %lld %jd\n", text, lldiv(-7, 2).rem, imaxdiv(1LL << 40, 2).quot);

  wchar_t wide[8];
  sscanf("wide", "%ls", wide);
  printf("%ls|%5.2ls|%zu\n", wide, wide, wcslen(wide));

  float number;
  int_least8_t small;
  sscanf("100ergs -3", "%f%s%" SCNdLEAST8, &number, text, &small);
  printf("%g %s %d\n", number, text, small);
  strtod("nan(1_a)x", &end);
  puts(end);
  strtod("nan(1", &end);
  puts(end);
  return kernel(0);
}
