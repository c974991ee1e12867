// Sobel edge detector: a 3x3 stencil with constant tables and a helper function.
#include <stdint.h>
#include <stdio.h>

#define HEIGHT 14
#define WIDTH 32

static const int horizontal[3][3] = {{-1, 0, 1}, {-2, 0, 2}, {-1, 0, 1}};
static const int vertical[3][3] = {{-1, -2, -1}, {0, 0, 0}, {1, 2, 1}};

static int magnitude(int value) { return value < 0 ? -value : value; }

void sobel(uint8_t image[HEIGHT][WIDTH], uint8_t edges[HEIGHT - 2][WIDTH - 2]) {
  for (int y = 0; y < HEIGHT - 2; y++) {
    for (int x = 0; x < WIDTH - 2; x++) {
      int gx = 0, gy = 0;
      for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
          gx += horizontal[i][j] * image[y + i][x + j];
          gy += vertical[i][j] * image[y + i][x + j];
        }
      }
      int strength = magnitude(gx) + magnitude(gy);
      edges[y][x] = strength > 255 ? 255 : strength;
    }
  }
}

int main(void) {
  uint8_t image[HEIGHT][WIDTH], edges[HEIGHT - 2][WIDTH - 2];
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      image[y][x] = (x - 16) * (x - 16) + 6 * (y - 7) * (y - 7) < 120 ? 200 : 20; // an ellipse

  sobel(image, edges);

  for (int y = 0; y < HEIGHT - 2; y++) {
    for (int x = 0; x < WIDTH - 2; x++)
      printf("%c", edges[y][x] > 128 ? '#' : '.');
    printf("\n");
  }
  return 0;
}
