// A filter without start and done, whose state goes from one round to the next.
#include <lidc/stream.h>
#include <stdio.h>

LIDC_STREAM(ints, int);

void kernel(ints *in, ints *out) {
#pragma HLS interface ap_ctrl_none port=return
  static int before, earlier = 7;
  static unsigned count;
  int x = lidc_read(in);
  if (++count % 4 != 0)
    lidc_write(out, 3 * x + 5 * before - earlier);
  earlier = before;
  before = x;
}

int main(void) {
  ints in = {0}, out = {0};
  for (int i = 0; i < 100; i++) {
    lidc_write(&in, i * i % 31 - 9);
    kernel(&in, &out);
  }
  unsigned hash = 0, count = 0;
  for (; lidc_size(&out) > 0; count++)
    hash = hash * 31 + lidc_read(&out);
  printf("%u tokens, %u\n", count, hash);
  return 0;
}
