// Streams of several types, with tlast, a data-dependent count, and tokens left for the next call.
#include <lidc/stream.h>
#include <stdio.h>

LIDC_STREAM(samples, short);
LIDC_STREAM(reals, double);
LIDC_STREAM(words, unsigned);

static void emit(words *out, unsigned word, int last) { lidc_write_last(out, word, last); }

int kernel(samples *in, reals *weights, words *out, int limit) {
  int kept = 0, sum = 0;
  double weight = lidc_read(weights);
  do {
    short x = lidc_read(in);
    sum += x;
    if (x > limit) {
      emit(out, x * 3, 0);
      kept++;
    }
  } while (!lidc_last(in));
  emit(out, (int)(sum * weight), 1);
  return kept;
}

int main(void) {
  samples in = {0};
  reals weights = {0};
  words out = {0};
  for (int i = 0; i < 40; i++)
    lidc_write_last(&in, i * 37 % 101 - 50, i == 0 || i == 24 || i == 39);
  for (int call = 0; call < 3; call++) {
    lidc_write(&weights, 1.5 - call);
    printf("kept %d:", kernel(&in, &weights, &out, 10 * call));
    while (lidc_size(&out) > 0) {
      printf(" %d", (int)lidc_read(&out));
      printf("%s", lidc_last(&out) ? "!" : "");
    }
    printf(", %lu left\n", lidc_size(&in));
  }
  return 0;
}
