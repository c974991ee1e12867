#include <math.h>

double kernel(double x, double y) {
  return fmod(x, y); // remark: loop starts an iteration every 2 cycles
}
