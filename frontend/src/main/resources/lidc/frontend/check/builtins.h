/* The functions whose types are known without a declaration: the library's, and gcc's builtins. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define COUNTING(name) \
  int name(unsigned), name##l(unsigned long), name##ll(unsigned long long)
COUNTING(__builtin_popcount);
COUNTING(__builtin_parity);
COUNTING(__builtin_clz);
COUNTING(__builtin_ctz);
int __builtin_ffs(int), __builtin_ffsl(long), __builtin_ffsll(long long);
unsigned short __builtin_bswap16(unsigned short);
unsigned __builtin_bswap32(unsigned);
unsigned long __builtin_bswap64(unsigned long);
void __builtin_trap(void);
void __builtin_unreachable(void);
