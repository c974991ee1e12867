#include <lidc/stream.h>

LIDC_STREAM(ints, int);
LIDC_STREAM(longs, long);

void kernel(ints *a, ints *b, ints *both, longs *wide, ints *copied, int c) {
  ints local = {0};
  lidc_write(&local, 1); // error: must be a parameter of the top function
  lidc_read(c ? a : b); // error: it must be known which one this is
  int x = lidc_read(both);
  lidc_write(both, x); // error: is both read and written
  lidc_write_last(wide, x, c); // error: at most 32 bits
  c += lidc_size(a); // error: cannot ask how many tokens wait
  lidc_write(copied, c);
}
