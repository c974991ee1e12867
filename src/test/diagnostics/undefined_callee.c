int elsewhere(int x);

int kernel(int x) {
  return elsewhere(x); // error: 'elsewhere'
}
