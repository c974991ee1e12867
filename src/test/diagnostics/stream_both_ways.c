struct pair { int a, b; };

void kernel(int both[8], struct pair pairs[8], int in[8]) {
#pragma HLS interface axis port=both
#pragma HLS interface axis port=pairs
#pragma HLS interface axis port=in last // error: marks the last element of a written array
  for (int i = 0; i < 8; i++) {
    int x = both[i];
    both[i] = x + in[i]; // error: is both read and written
    pairs[i].a = x; // error: its elements must be numbers
  }
}
