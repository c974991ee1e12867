/* Division by a table of short reciprocals, and multiplications. */
#pragma once
#include <library/fixed.h>

/* Entry j is 1 / (1 + j/128), in units of 1/1024. */
#define R1(j) (unsigned short)(1024.0 * 128 / (128 + (j)) + 0.5)
#define R4(j) R1(j), R1(j + 1), R1(j + 2), R1(j + 3)
#define R16(j) R4(j), R4(j + 4), R4(j + 8), R4(j + 12)
#define R64(j) R16(j), R16(j + 16), R16(j + 32), R16(j + 48)
static const unsigned short reciprocals[129] = {R64(0), R64(64), R1(128)};

/* The entry nearest to normal digits, which are read as a value from 1 to 2. */
static int nearest_entry(word digits) { return ((digits >> (WIDTH - 9) & 0xff) + 1) >> 1; }

static word reciprocal(word digits) { return reciprocals[nearest_entry(digits)] & 0x7ff; }

/* a * factor / 1024. */
static word times_short(word a, word factor) {
  return (a >> 10) * factor + ((a & 0x3ff) * factor >> 10);
}

/*
 * Divides by normal digits, read as a value from 1 to 2. With r the short reciprocal and
 * e = 1 - divisor * r, which is about 2^-8 at most, 1 / divisor = r (1 + e)(1 + e^2)(1 + e^4)...
 */
static word divide(word dividend, word divisor) {
  word r = reciprocal(divisor);
  word quotient = times_short(dividend, r);
  signed_word excess = times_short(divisor, r) << 1;
  word error = excess < 0 ? -excess : excess;
  word correction = high(quotient, error);
  quotient = excess < 0 ? quotient + correction : quotient - correction;
  error = high(error, error);
  quotient += high(quotient, error);
#if WIDTH == 64
  quotient += high(quotient, high(error, error));
#endif
  return quotient;
}
