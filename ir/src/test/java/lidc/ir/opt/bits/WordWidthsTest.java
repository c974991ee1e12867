package lidc.ir.opt.bits;

import static lidc.ir.opt.bits.SmallFunctions.named;
import static lidc.ir.opt.bits.SmallFunctions.result;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Memory;
import lidc.ir.text.CdfgParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * One word is updated from itself and copied to another. Rounds of a loop whose trips are unknown
 * stand for calls without a reset between them.
 */
class WordWidthsTest {
  private static final String ROUNDS =
      """
      memory $m: inside i6[2] = FIRST
      memory $copy: inside i6[2]
      func @f(%a: i2, %rounds: i4) -> i6 {
      entry:
        %x = EXTENSION i6 %a
        jump head
      head:
        %i = phi i4 [entry: 0], [head: %after]
        %word = read i6 $m, 0
        %copied = read i6 $copy, 0
        CUTS
        %new = UPDATE
        write $m, 0, %new
        write $copy, 0, %old
        %after = add i4 %i, 1
        %more = ult %i, %rounds
        branch %more, head, exit
      exit:
        %moved = lshr i6 %seen, 1
        %used = and i6 %moved, MASK
        return %used
      }
      """;

  private static final WordWidths.Width WHOLE = new WordWidths.Width(6, false);

  static List<String> operations() {
    return SmallFunctions.OPERATIONS;
  }

  @ParameterizedTest
  @MethodSource("operations")
  void wordsThatAreCutToTheirWidthsGiveTheSameResults(String operation) {
    for (String operands : List.of(" i6 %old, %x", " i6 %x, %old")) {
      for (String extension : List.of("zext", "sext")) {
        for (int first : new int[] {1, 13, 32, 62}) {
          assertSameResults(text(operation + operands, extension, first, 1));
          assertSameResults(text(operation + operands, extension, first, 31));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "or i6 %x, 0     | zext | 1  | 31 | 2 | false",
        "or i6 %x, 0     | zext | 13 | 31 | 4 | false",
        "or i6 %x, 0     | zext | 62 | 31 | 3 | true",
        "add i6 %x, 0    | sext | 1  | 31 | 2 | true",
        "and i6 %old, 7  | zext | 5  | 31 | 3 | false",
        "add i6 %old, %x | zext | 0  | 3  | 3 | false",
        "add i6 %old, %x | zext | 0  | 31 | 6 | false"
      })
  void aWordHasTheBitsThatItCanFillOrThatAreRead(
      String update, String extension, int first, int mask, int bits, boolean signed) {
    WordWidths.Width width = widths(cut(text(update, extension, first, mask), WHOLE, WHOLE)).get(0);
    assertThat(width).isEqualTo(new WordWidths.Width(bits, signed));
  }

  private static void assertSameResults(String text) {
    Function wide = cut(text, WHOLE, WHOLE);
    List<WordWidths.Width> widths = widths(wide);
    Function narrow = cut(text, widths.get(0), widths.get(1));
    assertThat(LongStream.of(0, 1, 2, 3, 7, 15).boxed())
        .as("%s in%n%s", widths, text)
        .allMatch(
            rounds ->
                LongStream.range(0, 4)
                    .allMatch(a -> result(narrow, a, rounds) == result(wide, a, rounds)));
  }

  private static List<WordWidths.Width> widths(Function function) {
    List<Memory> memories =
        List.of(named(function, "word").memory(), named(function, "copied").memory());
    return memories.stream().map(new WordWidths(List.of(function), memories)::of).toList();
  }

  private static String text(String update, String extension, int first, int mask) {
    return ROUNDS
        .replace("UPDATE", update)
        .replace("EXTENSION", extension)
        .replace("FIRST", Integer.toString(first))
        .replace("MASK", Integer.toString(mask));
  }

  private static Function cut(String text, WordWidths.Width word, WordWidths.Width copy) {
    return CdfgParser.parseFunction(
        text.replace("CUTS", cut("%word", "%old", word) + "\n" + cut("%copied", "%seen", copy)));
  }

  private static String cut(String from, String to, WordWidths.Width width) {
    if (width.bits() == WHOLE.bits()) {
      return to + " = add i6 " + from + ", 0";
    }
    return "%s_low = trunc i%d %s\n%s = %s i6 %s_low"
        .formatted(from, width.bits(), from, to, width.signed() ? "sext" : "zext", from);
  }
}
