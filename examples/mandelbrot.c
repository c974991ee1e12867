// Mandelbrot set: float products and sums in a loop whose length depends on the data.
#include <stdio.h>

#define ROWS 11
#define COLUMNS 40
#define LIMIT 24

void mandelbrot(unsigned char steps[ROWS][COLUMNS]) {
  for (int row = 0; row < ROWS; row++)
    for (int column = 0; column < COLUMNS; column++) {
      float re = column * 0.07f - 2.1f, im = row * 0.22f - 1.1f;
      float x = 0, y = 0;
      int n = 0;
      while (n < LIMIT && x * x + y * y <= 4) {
        float next = x * x - y * y + re;
        y = 2 * x * y + im;
        x = next;
        n++;
      }
      steps[row][column] = n;
    }
}

int main(void) {
  unsigned char steps[ROWS][COLUMNS];
  mandelbrot(steps);
  for (int row = 0; row < ROWS; row++) {
    for (int column = 0; column < COLUMNS; column++)
      putchar(".:-=+*#"[steps[row][column] / 4]);
    putchar('\n');
  }
  return 0;
}
