void kernel(int in[8], int out[8]) {
#pragma HLS interface axis port=in
#pragma HLS interface axis port=out
  for (int i = 0; i < 8; i++) {
    int x = in[7 - i]; // error: must be accessed in order
    out[i] = x;
  }
}
