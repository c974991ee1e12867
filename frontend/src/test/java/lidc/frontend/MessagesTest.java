package lidc.frontend;

import static lidc.frontend.Translation.messages;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MessagesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          int f(void) { int x = 1 return x; }     @ 1:25: expected ';' before 'return'
          int x int y;                            @ 1:7: expected ';' before 'int'
          int f(void) { return 1 +; }             @ 1:25: expected an expression before ';'
          void f(void) { if (1) { f(); }          @ 1:31: expected '}' at end of input
          void f(void) { else f(); }              @ 1:16: 'else' without a previous 'if'
          int f(int a,);                          @ 1:13: expected a type before ')'
          uint8_t a; uint8_t *f(void);            @ 1:1: unknown type name 'uint8_t'; include <stdint.h>
          int f(void) { return y + y; }           @ 1:22: 'y' undeclared
          int f(int *p) { return p * 2.0; }       @ 1:26: invalid operands to '*': 'int *' and 'double'
          struct s { int a; } v; int *p = &v.b;   @ 1:36: 'struct s' has no member named 'b'
          void f(const int c) { c++; }            @ 1:24: cannot change read-only variable 'c' of type 'const int'
          int g(int); int x = sizeof g();         @ 1:28: too few arguments to 'g': expected 1, have 0
          int f(void); long f(void);              @ 1:19: conflicting types for 'f'; have 'long (void)'
          int x, y = x;                           @ 1:12: a static object's initial value must be a constant
          void f(void) { goto l; ({ l:; }); }     @ 1:16: a jump cannot enter a statement expression
          int a[1 << 30];                         @ 1:6: this array exceeds the limit of 1 GiB for one object
          void f(void) { asm volatile("nop"); }   @ 1:16: inline assembly is not supported; write it in C
          void f(void *p) { goto *p; }            @ 1:19: computed goto is not supported; use a 'switch'
          long double d = 1;                      @ 1:17: 'long double' arithmetic is not supported; use 'double'
          __int128 i;                             @ 1:1: '__int128' is not supported; use two 64-bit halves
          float _Complex z;                       @ 1:7: '_Complex' is not supported; use a struct of two floats
          int f(void) { return g(); }             @ 1:22: implicit declaration of function 'g'
          f(void) { return 0; }                   @ 1:1: type defaults to 'int'
          """)
  void givesOneMessageForOneMistake(String source, String message) {
    assertThat(messages(source)).containsExactly(message);
  }

  @Test
  void reportsSeveralMistakesInOrder() {
    String source =
        """
        int f(int x) {
          x = 1
          x = 2;
          for (;;) { f(x; }
        }
        int g(void) { return f(z); }
        """;
    assertThat(messages(source))
        .containsExactly(
            "2:8: expected ';' before 'x'",
            "4:17: expected ')' before ';'",
            "6:24: 'z' undeclared");
  }

  @Test
  void warnsOfAHardwarePragmaAtFileScope() {
    assertThat(messages("#pragma HLS unroll\nvoid f(void) {}"))
        .singleElement()
        .asString()
        .endsWith("pragma 'unroll' has no effect outside a function; move it into one");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "- ", "(int) "})
  void refusesEndlessNesting(String opening) {
    assertThat(messages("int x = " + opening.repeat(20_000) + "1;"))
        .singleElement()
        .asString()
        .endsWith("the source exceeds the limit of 1000 levels of nesting");
  }

  @Test
  void answersDamagedSourceWithLocatedMessagesOrAValidProgram() {
    String[] words =
        """
        typedef struct s { int a : 3 , b [ 2 ] ; union { char c ; } ; } T ; enum { K = 2 } ;
        static T t [ ] = { [ K ] . b = { 1 , 2 } , 3 } ; int g ( char * , ... ) ;
        T f ( int n , T v [ n ] ) { float w [ n ] ; l : switch ( n ) { case 1 : n += v -> a ++ ;
        default : for ( ; n && * w ; ) goto l ; } g ( "s" , sizeof w , ( T ) { 0 } ) ;
        return n ? * v : t [ ( { 1 ; } ) ] ; }
        """
            .split("\\s+", -1);
    assertThat(messages(String.join(" ", words))).isEmpty();
    var random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      String[] damaged = words.clone();
      damaged[random.nextInt(words.length)] = words[random.nextInt(words.length)];
      String source = String.join(" ", damaged);
      assertThat(messages(source)).as(source).allMatch(message -> message.startsWith("1:"));
    }
  }
}
