// The network interface of the mesh. A packet is a head flit, which names a router, and three words.
#include <stdint.h>

#ifndef TO_X
#define TO_X 0
#define TO_Y 0
#endif

#define TAIL 0x10000u

void pack(const uint16_t word[3], uint32_t flit[4]) {
  flit[0] = TO_Y << 4 | TO_X;
  flit[1] = word[0];
  flit[2] = word[1];
  flit[3] = word[2] | TAIL;
}

void unpack(const uint32_t flit[4], uint16_t word[3]) {
  word[0] = flit[1];
  word[1] = flit[2];
  word[2] = flit[3];
}
