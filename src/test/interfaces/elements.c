// Elements of every size, in loops whose length only the call knows, so that arrays are partly written.
#define N 45

struct item { char tag; int weight; short x; };
struct colour { unsigned char r, g, b; };
struct summary { long total; short last; char flag; };

struct summary kernel(int n, const signed char c[N], short s[N], long l[N], const double d[N], _Bool odd[N],
                      struct item items[N], struct colour colours[N], int *count, long *sum, const int unused[4]) {
  long total = 0;
  for (int i = 0; i < n; i++) {
    if (c[i] & 2) s[i] = c[i] * 3;
    l[i] = (l[i] << 9) + c[i];
    odd[i] = (c[i] & 1) != (d[i] < 0);
    items[i].x = items[i].weight + items[i].tag;
    colours[i].g = c[i];
    total += l[i];
  }
  *count += n;
  *sum = total;
  return (struct summary){total + 1, n, 'x'};
}

int main(void) {
  static signed char c[N];
  static short s[N];
  static long l[N];
  static double d[N];
  static _Bool odd[N];
  static struct item items[N];
  static struct colour colours[N];
  int count = 5, unused[4] = {0};
  long sum;
  for (int n = N; n >= 0; n -= 15) {
    for (int i = 0; i < N; i++) {
      c[i] = i * 37 + n;
      s[i] = -i;
      l[i] = 0x123456789L * (i + n);
      d[i] = i % 3 - 1.5;
      odd[i] = i & 1;
      items[i] = (struct item){i, 1000 * i + n, 7};
      colours[i] = (struct colour){i, 1, n};
    }
    kernel(n, c, s, l, d, odd, items, colours, &count, &sum, unused);
  }
  return count != 95;
}
