// A histogram and a dot product, again and again.
static int samples[1000], counts[256];

int main(void) {
  unsigned seed = 1, sum = 0;
  for (int round = 0; round < ROUNDS; round++) {
    for (int i = 0; i < 1000; i++) {
      seed ^= seed << 13, seed ^= seed >> 17, seed ^= seed << 5;
      samples[i] = seed;
    }
    for (int i = 0; i < 1000; i++) {
      counts[samples[i] & 255]++;
      sum += samples[i] * i;
    }
  }
  return sum + counts[7] == 1;
}
