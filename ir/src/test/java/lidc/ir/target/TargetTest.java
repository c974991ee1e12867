package lidc.ir.target;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import lidc.ir.netlist.Op;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetTest {
  private final Target xc7 = Target.xc7();

  private static String xc7Text() throws IOException {
    try (InputStream in = Target.class.getResourceAsStream("xc7.target")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({"ADD, 1870", "SUB, 1870", "EQ, 1540", "SLT, 1540", "ASHR, 2520", "MUX, 1120"})
  void xc7IsNoFasterThanDynamaticAt32Bits(Op op, int published) {
    assertThat(xc7.delay(op, 32, 32, 32)).isGreaterThanOrEqualTo(published);
  }

  @Test
  void interpolatesBetweenPointsAndIsLevelBeyondThem() {
    assertThat(xc7.delay(Primitive.ADD, 48)).isEqualTo((1870 + 2400) / 2);
    assertThat(xc7.delay(Primitive.LOGIC, 64)).isEqualTo(300);
    assertThat(xc7.delay(Primitive.RAM_READ, 1)).isEqualTo(600);
  }

  @Test
  void anAnswerIsYesOrNo() throws IOException {
    String text = xc7Text() + "dsp-blocks 0\n";
    var diagnostics = new Diagnostics();

    assertThatThrownBy(() -> Target.parse("t", text, diagnostics))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).render()).contains(":12: error: expected 'yes' or 'no'");
  }

  @Test
  void equalityMayHaveADelayOfItsOwn() throws IOException {
    Target target = Target.parse("t", xc7Text() + "delay equal 32:0.9\n", new Diagnostics());

    assertThat(target.delay(Op.NE, 1, 32, 32)).isEqualTo(900);
    assertThat(target.delay(Op.ULT, 1, 32, 32)).isEqualTo(1540);
  }

  @Test
  void onlyATargetThatSaysSoLacksDspBlocksAndDistributedRam() {
    Target ice40 = Target.builtIn("ice40").orElseThrow();

    assertThat(List.of(xc7.hasDspBlocks(), xc7.hasDistributedRam())).containsOnly(true);
    assertThat(List.of(ice40.hasDspBlocks(), ice40.hasDistributedRam())).containsOnly(false);
  }

  @Test
  void aProductOfSeveralBlocksPaysForItsAdders() {
    assertThat(xc7.delay(Op.SMUL, 43, 25, 18)).isEqualTo(3600);
    assertThat(xc7.delay(Op.MUL, 64, 32, 32)).isEqualTo(3600 + 2 * 2400);
  }

  @Test
  void readsAFileWithByteOrderMarkAndCarriageReturns() throws IOException {
    String text = "\uFEFF" + xc7Text().replace("period 5", "period 6.25").replace("\n", "\r\n");

    assertThat(Target.parse("t", text, new Diagnostics()).defaultPeriod()).isEqualTo(6250);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          lidc-target 1 | lidc-target 2 | t:1:13  | reads target format 1, not 2
          lidc-target 1 | int main;     | t:1:1   | starts with 'lidc-target 1'
          period 5      | periods 5     | t:5:1   | unknown setting 'periods'
          period 5      | name again    | t:5:1   | 'name' is set twice
          period 5      | period 5 ns   | t:5:1   | takes one value
          period 5      | period 5,0    | t:5:8   | expected a number
          period 5      | period 0      | t:5:8   | no longer than a register's delay
          period 5      | ""            | t:1:1   | lacks 'period'
          32:1.87       | 32:-1         | t:10:53 | expected a number
          32:1.87       | 1.87          | t:10:50 | expected WIDTH:TIME
          32:1.87       | 8:1.87        | t:10:50 | widths must rise
          dsp 24 17     | dsp 24 40     | t:23:8  | a width from 4 to 32
          """)
  void reportsAnErrorWhereItIs(String good, String bad, String place, String message)
      throws IOException {
    String text = xc7Text().replace(good, bad);
    var diagnostics = new Diagnostics();

    assertThatThrownBy(() -> Target.parse("t", text, diagnostics))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all()).hasSize(1);
    assertThat(diagnostics.all().get(0).render()).startsWith(place + ": error").contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          area lut-prices 1 1   | 17 | each of 3 to 8 inputs
          area carry-xor 2      | 16 | from 0 to 1
          area dsp-from 9 9     | 17 | takes one value
          area lut-ram 48x2     | 14 | a power of two of words
          area block-ram        | 1  | takes a value
          area flip-flops 1     | 1  | unknown setting 'area flip-flops'
          """)
  void reportsABadAreaSettingWhereItIs(String line, int column, String message) throws IOException {
    String text = xc7Text().replaceAll("(?m)^area .*", "").replaceFirst("\n", "\n" + line + "\n");
    var diagnostics = new Diagnostics();

    assertThatThrownBy(() -> Target.parse("t", text, diagnostics))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all()).hasSize(1);
    assertThat(diagnostics.all().get(0).render())
        .startsWith("t:2:" + column + ":")
        .contains(message);
  }
}
