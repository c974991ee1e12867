int tally(int i) {
  static int counts[5] = {10, 20, 30, 40, 50}, visits[40];
  return ++counts[i] + 1000 * visits[8 * i + 7]++;
}
