typedef unsigned char byte;

byte node0(void) {
  static byte state;
  return state += 37;
}

byte node1(byte a) {
  static byte state = 1;
  return state = (state << 1 | state >> 7) + a;
}

byte node2(byte a, byte b) {
  static byte state = 2;
  return state = (state ^ a) - b;
}

byte node3(byte a, byte b, byte c) {
  static byte state = 3;
  return state = (state ^ a ^ c << 1) - b;
}

byte down(const byte a[2]) { return a[0] - (a[1] ^ 5); }

void up(byte a, byte result[2]) {
  result[0] = a;
  result[1] = a + 9;
}

// Too slow for one cycle, and without state.
byte product(byte a) { return (a * 2654435761u * (a + 77u)) >> 13; }

// Too long to unroll.
byte rounds(byte a) {
  static byte table[4];
  for (int i = 0; i < 3; i++)
    table[(a + i) & 3] += a * a * i;
  return table[a & 3];
}
