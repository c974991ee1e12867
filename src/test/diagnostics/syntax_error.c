int kernel(int x) {
  int y = (x + ; // error: expected
  return y;
}
