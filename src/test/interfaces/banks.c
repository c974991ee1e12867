// Partitioned arrays, with banks that are not full.
void kernel(int k, const short a[5][7], int b[10], char c[2][3]) {
#pragma HLS array_partition variable=a cyclic factor=3 dim=2
#pragma HLS array_partition variable=a block factor=2 dim=1
#pragma HLS array_partition variable=b block factor=3
#pragma HLS array_partition variable=c complete dim=0
  for (int i = 0; i < 5; i++)
    for (int j = 0; j < 7; j++) b[i + k] = b[i + k] * 3 + a[i][j];
  c[k & 1][k % 3] = k;
}

int main(void) {
  short a[5][7];
  int b[10];
  char c[2][3] = {{9, 8, 7}, {6, 5, 4}};
  for (int i = 0; i < 35; i++) a[i / 7][i % 7] = i * i - 99;
  for (int i = 0; i < 10; i++) b[i] = i;
  for (int k = 0; k <= 5; k++) kernel(k, a, b, c);
  return 0;
}
