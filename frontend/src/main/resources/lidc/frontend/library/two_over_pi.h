/* The bits of 2/pi after the point, as far as the largest real needs them. */
#if WIDTH == 64
#define TWO_OVER_PI FIRST_BITS, \
  WORDS(0xb7246e3a424dd2e0), WORDS(0x06492eea09d1921c), WORDS(0xfe1deb1cb129a73e), \
  WORDS(0xe88235f52ebb4484), WORDS(0xe99c7026b45f7e41), WORDS(0x3991d639835339f4), \
  WORDS(0x9c845f8bbdf9283b), WORDS(0x1ff897ffde05980f), WORDS(0xef2f118b5a0a6d1f), \
  WORDS(0x6d367ecf27cb09b7), WORDS(0x4f463f669e5fea2d), WORDS(0x7527bac7ebe5f17b), \
  WORDS(0x3d0739f78a5292ea), WORDS(0x6bfb5fb11f8d5d08), WORDS(0x56033046fc7b6bab)
#else
#define TWO_OVER_PI FIRST_BITS
#endif
#define FIRST_BITS \
  WORDS(0xa2f9836e4e441529), WORDS(0xfc2757d1f534ddc0), \
  WORDS(0xdb6295993c439041), WORDS(0xfe5163abdebbc561)
