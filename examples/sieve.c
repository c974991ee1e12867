// Sieve of Eratosthenes. Its table is a local array, and so a memory inside the module.
#include <stdbool.h>
#include <stdio.h>

#define LARGEST 2000

// Counts the primes below `limit`, which is at most LARGEST.
int sieve(int limit) {
  bool composite[LARGEST];
  for (int n = 0; n < limit; n++)
    composite[n] = false;

  int primes = 0;
  for (int n = 2; n < limit; n++) {
    if (composite[n])
      continue;
    primes++;
    for (int multiple = n * n; multiple < limit; multiple += n)
      composite[multiple] = true;
  }
  return primes;
}

int main(void) {
  printf("%d primes below 100\n", sieve(100));
  printf("%d primes below 2000\n", sieve(2000));
  return 0;
}
