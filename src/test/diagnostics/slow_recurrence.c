int kernel(const int a[100]) {
  int product = 1;
  for (int i = 0; i < 100; i++) { // remark: loop starts an iteration every 3 cycles (exact)
#pragma HLS pipeline // warning: no effect
    product = product * a[i] + 1; // note: each 'product' needs the one before it: mul, add, 3 cycles
  }
  return product;
}
