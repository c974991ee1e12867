// Arrays that pragmas make streams, beside one that stays a memory.
#include <stdio.h>

void kernel(const unsigned char in[6][8], const float gain[6], float out[24]) {
#pragma HLS interface axis port=in
#pragma HLS interface mode=axis port=out last
  for (int row = 0; row < 6; row++)
    for (int i = 0; i < 4; i++)
      out[4 * row + i] = gain[row] * (in[row][2 * i] - in[row][2 * i + 1]);
}

int main(void) {
  unsigned char in[6][8];
  float gain[6] = {1, 0.5f, -2, 0.25f, 3, 10}, out[24];
  for (int call = 0; call < 2; call++) {
    for (int i = 0; i < 48; i++)
      in[i / 8][i % 8] = i * i * 7 + call;
    kernel(in, gain, out);
    for (int i = 0; i < 24; i++)
      printf("%g%c", out[i], i % 8 == 7 ? '\n' : ' ');
  }
  return 0;
}
