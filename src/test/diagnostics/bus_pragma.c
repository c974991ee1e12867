int kernel(int n) {
#pragma HLS interface s_axilite port=n // warning: the option --interface axi chooses the bus
  return n + 1;
}
