// The kernel of clip_bench.v: every kind of port, and state that lasts from call to call.
int clip(const short in[10], int out[10], unsigned char count, int limit, int *clipped) {
  static int calls;
  int sum = 0;
  for (int i = 0; i < count; i++) {
    int value = in[i] * limit + out[i];
    if (value > 1000) {
      value = 1000;
      ++*clipped;
    }
    out[i] = value;
    sum += value;
  }
  return sum + calls++;
}
