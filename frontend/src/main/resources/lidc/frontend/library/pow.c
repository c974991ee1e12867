/* x^y = 2^(y log2(e) ln x), with a word and a half for the exponent. */
#include <library/exp.c>
#include <library/log.c>

real NAME(pow)(real x, real y) {
  word base = MAGNITUDE(x), power = MAGNITUDE(y);
  number n = unpack_normal(power);
  word from_units = n.digits << ((n.scale - 1) & (WIDTH - 1));
  _Bool large = n.scale > WIDTH;
  _Bool whole = large | ((n.scale > 0) & (from_units << 1 == 0));
  word sign = whole & !large ? SIGN_OF(x) & from_units : 0;

  _Bool shrinks = (base < ONE) != (SIGN_OF(y) != 0);
  real ordinary = pack(sign, power_of_two(shrinks, multiply(times_log2_e(n), logarithm(base))));

  _Bool one = (power == 0) | (bits_of(x) == ONE);
  _Bool extreme = (base == 0) | (base == INFINITE);
  _Bool invalid = (base > INFINITE) | (power > INFINITE) | ((SIGN_OF(x) != 0) & !whole & !extreme);
  word special = one ? ONE : invalid ? NOT_A_NUMBER : sign | (shrinks ? 0 : INFINITE);
  return one | invalid | extreme ? real_of(special) : ordinary;
}
