// Structs and unions at every kind of port, with padding, bit-fields and strobes.
#include <stdio.h>
#include <string.h>

struct item { char tag; long weight; short xy[2]; unsigned low : 3; int high : 9; };
struct rgb { unsigned char r, g, b; };
union either { char small; long large; };
struct sums { char count; long weight; union either last; };

struct sums kernel(struct item bias, struct item items[5], struct rgb *pixels, int words[4],
                   struct rgb *last, void *bytes, int n) {
  struct sums sums;
  sums.count = 0;
  sums.weight = bias.weight;
  for (int i = 0; i < n; i++) {
    sums.count += items[i].tag + items[i].xy[i & 1];
    sums.weight += items[i].weight;
    items[i].high = bias.high - i;
    pixels[i].g = pixels[i].r + pixels[i].b;
    if (items[i].tag & 1)
      ((unsigned char *)words)[3 * i] = bias.tag;
    else
      words[i & 3] = -i;
    sums.weight += words[i & 3];
  }
  items[0] = items[n - 1];
  memcpy(bytes, &sums.weight, 3);
  last->b += bias.low;
  sums.last.small = bias.xy[1];
  return sums;
}

int main(void) {
  struct item items[5];
  struct rgb pixels[5], last = {1, 2, 3};
  int words[4] = {0x11111111, 0x22222222, 0x33333333, 0x44444444};
  unsigned char bytes[4] = {9, 9, 9, 9};
  memset(items, 0x5a, sizeof items);
  for (int i = 0; i < 5; i++) {
    items[i].tag = i + 1;
    items[i].weight = 10000000000 * i;
    pixels[i] = (struct rgb){i, 0, 7 * i};
  }
  for (int n = 2; n <= 5; n += 3) {
    struct sums sums = kernel((struct item){'b', -5, {6, 7}, 5, -200}, items, pixels, words, &last, bytes, n);
    printf("%d %ld %d %d %d %d\n", sums.count, sums.weight, sums.last.small, last.b, bytes[2], bytes[3]);
    for (int i = 0; i < 5; i++)
      printf("%d %d %d %d %x\n", items[i].tag, items[i].low, items[i].high, pixels[i].g, words[i & 3]);
  }
  return 0;
}
