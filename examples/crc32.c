// The CRC-32 of Ethernet and zip, a bit at a time.
#include <stdint.h>
#include <stdio.h>

#define CAPACITY 64

uint32_t crc32(const uint8_t data[CAPACITY], int length) {
  uint32_t crc = 0xffffffff;
  for (int i = 0; i < length; i++) {
    crc ^= data[i];
    for (int bit = 0; bit < 8; bit++)
      crc = crc & 1 ? (crc >> 1) ^ 0xedb88320 : crc >> 1;
  }
  return ~crc;
}

int main(void) {
  uint8_t digits[CAPACITY] = "123456789";
  uint8_t sentence[CAPACITY] = "The quick brown fox jumps over the lazy dog";
  printf("%08x\n", crc32(digits, 9));
  printf("%08x\n", crc32(sentence, 43));
  return 0;
}
