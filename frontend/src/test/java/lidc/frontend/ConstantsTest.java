package lidc.frontend;

import static lidc.frontend.Translation.variable;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import lidc.ir.cdfg.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values and bytes are those of gcc on x86-64. */
class ConstantsTest {
  private static final String TYPES =
      """
      typedef struct { int a; char b[3]; struct { short x, y; }; union { int u; float f; }; } S;
      struct Bits { unsigned a:3; int b:5; unsigned long c:40; _Bool d:1; int :0; char e:2; } bits;
      struct __attribute__((packed)) Packed { char c; int i:13; long l:64; short s; };
      #pragma pack(push, 2)
      struct Two { char c; int i; char d; int b:20, e:20; };
      #pragma pack(pop)
      struct Aligned { char c; int x __attribute__((aligned(16))); _Alignas(8) char z; };
      enum Small { A = -1, B, C = B + 5 };
      enum Wide { W = 0x100000000 };
      int row[8];
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          1 + 2 * 3 - 8 / 2 << 1 | 1                      @ 7
          -1 < 0u                                         @ 0
          -1L < 0u                                        @ 1
          -7 / 2 * 10 + -7 % 2                            @ -31
          2147483647 + 1                                  @ -2147483648
          (unsigned char) -1 >> 1                         @ 127
          sizeof 2147483648 * 10 + sizeof 0x80000000      @ 84
          sizeof(1 << 3L)                                 @ 4
          0b101 + 010 + 0xAu                              @ 23
          '\\377' + 'ab'                                  @ 24929
          sizeof L"aé" + sizeof "aé"                      @ 16
          (_Bool) 0.5 + (int) -2.7                        @ -1
          (float) 16777217                                @ 16777216
          0x1.8p1                                         @ 3
          0 ? 1 / 0 : 0 ?: 5                              @ 5
          _Generic(1ul + 1ll, unsigned long long: 1, default: 2) @ 1
          _Generic(bits.a - 1, int: 1, default: 2)        @ 1
          C + sizeof(enum Wide)                           @ 13
          sizeof(S) * 100 + __builtin_offsetof(S, y)      @ 1610
          (long) &((S *) 0)->b[2]                         @ 6
          sizeof(struct Bits)                             @ 16
          sizeof(struct Packed)                           @ 13
          sizeof(struct Two)                              @ 12
          sizeof(struct Aligned) + _Alignof(struct Aligned) @ 48
          sizeof(struct {})                               @ 0
          &row[6] - &row[1]                               @ 5
          """)
  void computesConstantsAsGccDoes(String expression, long expected) {
    byte[] bytes = variable(TYPES + "long v = " + expression + ";", "v").initialBytes();
    assertThat(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          char v[2][3] = {1, 2, 3, {4}}                           @ 010203040000
          char v[] = {[2 ... 4] = 9, 1, [0] = 3}                  @ 030009090901
          char v[2][2] = {[0][1] = 1, [0] = {2}, 3, 4, [1][0] = 0} @ 02000004
          char v[3] = "abc"                                       @ 616263
          char v[] = {"\\x41\\101\\n"}                            @ 41410a00
          unsigned short v[] = u"é" "b"                           @ e90062000000
          S v = {1, "ab", 2, 3, 4}                                @ 01000000616200000200030004000000
          S v = {.y = 7, 8}                                       @ 00000000000000000000070008000000
          union { char c; int i; } v = {.i = -1, .c = 1}          @ 01000000
          struct Packed v = {1, -2, 1, 3}                         @ 01fe3f00000000000000000300
          struct { char n, rest[]; } v = {2, {7, 8}}              @ 020708
          const short k = 3; struct { short a; } v = {k + 1}      @ 0400
          """)
  void laysOutInitialisersAsGccDoes(String declaration, String expected) {
    Variable object = variable(TYPES + declaration + ";", "v");
    byte[] bytes = Arrays.copyOf(object.initialBytes(), (int) object.shape().bytes());
    assertThat(HexFormat.of().formatHex(bytes)).isEqualTo(expected);
  }

  @Test
  void turnsAddressConstantsIntoRelocations() {
    Variable table = variable("int a[4], f(void); void *v[] = {0, &a[3] - 1, f};", "v");
    assertThat(table.relocations())
        .extracting(each -> each.offset() + " " + each.target().name() + "+" + each.addend())
        .containsExactly("8 a+8", "16 f+0");
  }
}
