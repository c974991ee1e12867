int kernel(const int a[4], int x) {
  a[0] = x; // error: read-only
  x = y; // error: 'y'
  return x[1]; // error: subscript
}
