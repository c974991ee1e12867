// A matrix times a vector, which is then scaled, again and again.
static float matrix[32][32], in[32], out[32];

int main(void) {
  for (int i = 0; i < 32; i++) {
    in[i] = i;
    for (int j = 0; j < 32; j++) matrix[i][j] = (i * j) % 7 - 3;
  }
  for (int round = 0; round < ROUNDS; round++) {
    for (int i = 0; i < 32; i++) {
      float sum = 0;
      for (int j = 0; j < 32; j++) sum += matrix[i][j] * in[j];
      out[i] = sum;
    }
    for (int i = 0; i < 32; i++) in[i] = out[i] * 0.001f + 1;
  }
  return in[3] == 1234;
}
