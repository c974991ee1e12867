int kernel(int x) {
  __asm__("nop"); // error: inline assembly
  return x;
}
