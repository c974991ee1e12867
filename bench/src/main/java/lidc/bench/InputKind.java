package lidc.bench;

/** The kinds of file that lidc reads, and how the mutation campaign treats each. */
enum InputKind {
  C(
      ".c",
      25,
      25,
      "( ) [ ] { } * & - ! ~ ? : , ; = ... # ## \\ \" ' /* // -> . ++ << / % sizeof _Alignof typeof"
          + " void char unsigned long float double _Bool struct union enum typedef static extern"
          + " const volatile inline if else for while do switch case default break goto return"
          + " _Generic __VA_ARGS__ __LINE__ defined main [0] [] (*) () {} :0 :33 \n#if \n#else\n"
          + " \n#endif\n \n#define \n#include \n#line \n#pragma\tHLS\tunroll\tfactor=2\n"
          + " \n#pragma\tHLS\tpipeline\tII=2\n \n#pragma\tHLS\tinline\toff\n \n#pragma\tpack(1)\n"
          + " __attribute__((packed)) __attribute__((aligned(8)))"),
  LID(
      ".lid",
      20,
      40,
      "( ) [ ] { } - ! ? : , ; = . .. -> * / % << ** \" /* // param block system chain in out for if"
          + " else latency queue link credit onoff acknack clock tokens c fixed elastic stallable"),
  SDF3(
      ".xml",
      12,
      70,
      "< > </ /> \" ' = & &amp; &#0; <!-- <![CDATA[ <? <!DOCTYPE , * ,0 ,1 2* in out csdf"
          + " initialTokens=\"1\" default=\"true\""),
  TARGET(".target", 10, 10, ": x # . - e delay area dsp period latency name NaN Infinity"),
  PROFILE(
      ".profile.json", 2, 100, "{ } [ ] : , \" \\ null true {} [] \"tuned\" \"count\" \"trips\""),
  CDFG(
      ".cdfg",
      18,
      0,
      "( ) [ ] { } : , = * / \" % @ $ -> void ptr i1 i64 f32 undef phi jump branch return call read"
          + " write load store select local pragma loop func static memory lanes stream const"),
  CIRCUIT(
      ".circuit", 13, 0, "( ) [ ] , = \" % $ true false void ptr i1 f64 scope in loop arm both");

  final String ending;

  /** Its share of the mutants, in percent if there are inputs of every kind. */
  final int share;

  /** How many in a hundred of those that the reader takes go on through a command. */
  final int goOn;

  /** What may be put into a file besides the words of its kind's inputs, with spaces between. */
  final String words;

  InputKind(String ending, int share, int goOn, String words) {
    this.ending = ending;
    this.share = share;
    this.goOn = goOn;
    this.words = words;
  }
}
