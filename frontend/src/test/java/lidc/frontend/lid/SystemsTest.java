package lidc.frontend.lid;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.util.Map;
import lidc.ir.system.Block;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SystemsTest {
  @TempDir Path folder;

  private Network network(String text) {
    return new Sketch(folder).network(text);
  }

  @ParameterizedTest
  @CsvSource({"0 ns, 0", "5 ns, 0", "6 ns, 1", "15 ns, 2", "15001 ps, 3", "0.1 * 3 * 50, 2"})
  void aDelayNeedsOneRepeaterLessThanItsPeriods(String delay, int repeaters) {
    Network network = network("system S { in x: 8; out y: 8; x -> y { delay " + delay + "; } }");
    assertThat(network.connections().get(0).repeaters()).isEqualTo(repeaters);
  }

  @Test
  void positionsGiveDelaysInPeriodsOfTheSource() {
    Network network =
        network(
            """
            system Inner { in a: 8; out y: 8; p: Pass at (1, 0); a -> p.a; p.y -> y; }
            system S {
              clock fast period 1;  clock slow period 3 phase 0.5 from fast;  wires 1.5 ns per mm;
              in x: 8 at (0, 0);  out y: 8 at (0, 0);  out z: 8 at (9, 9);
              i: Inner on slow at (1, -2.0);
              x -> i.a;  i.y -> y;  i.y -> z { latency 0; }
            }
            """);
    assertThat(network.connections())
        .extracting(Connection::name, Connection::repeaters)
        .containsExactly(tuple("x->i.p.a", 5), tuple("i.p.y->y", 1), tuple("i.p.y->z", 0));
    assertThat(network.parts().get(0).clock()).isEqualTo(new Clock("slow", 3000, 500, "fast"));
  }

  @Test
  void aChannelThroughNestedSystemsIsOneConnection() {
    Network network =
        network(
            """
            system Wire(N) { in a: 8; out y: 8; a -> y { delay 3; tokens N; } }
            system S {
              in x: 8;  out y[0..1]: 8;
              w[i in 0..1]: Wire(N = i + 1);
              x -> w[0].a { latency 2; link credit; }
              long: w[0].y -> w[1].a;
              w[1].y -> y[0], y[1] { tokens -1; }
            }
            """);
    assertThat(network.connections())
        .extracting(Connection::name)
        .containsExactly("long->y_0", "long->y_1");
    Connection first = network.connections().get(0);
    assertThat(first.repeaters()).isEqualTo(3);
    assertThat(first.tokens()).containsExactly(255L, 2L, 1L);
    assertThat(first.style()).isEqualTo(Connection.Style.CREDIT);
  }

  @Test
  void aNestedSystemTakesItsClocksInOrder() {
    Network network =
        network(
            """
            system Two {
              clock one period 1;  clock two period 1;  clock own period 7;
              in a: 8;  out y: 8;  p: Pass;  q: Pass on two;  r: Pass on own;
              a -> p.a;  p.y -> q.a;  q.y -> r.a;  r.y -> y;
            }
            system S {
              clock u period 2;  clock v period 3;
              in x: 8;  out y: 8;  t: Two on v, u;  x -> t.a;  t.y -> y;
            }
            """);
    assertThat(network.parts())
        .extracting(part -> part.clock().name())
        .containsExactly("v", "u", "t_own");
    assertThat(network.clocks()).hasSize(3);
  }

  @Test
  void aSystemMayHoldItselfWithOtherParameters() {
    Network network =
        network(
            """
            system Line(N = 2) {
              in a: 8;  out y: 8;
              if (N == 0) { a -> y; }
              else { p: Pass;  rest: Line(N = N - 1);  a -> p.a;  p.y -> rest.a;  rest.y -> y; }
            }
            """);
    assertThat(network.parts()).extracting(Network.Part::name).containsExactly("p", "rest.p");
  }

  @Test
  void aMarkingAloneGivesZeros() {
    Connection connection =
        network("system S { in x: 8; out y: 8; x -> y { latency 1; marking 1, 3; queue 2; } }")
            .connections()
            .get(0);
    assertThat(connection.tokens()).containsExactly(0L, 0L, 0L, 0L);
    assertThat(connection.marking()).containsExactly(1, 3);
  }

  @Test
  void channelsSupplyTheRatesOfEachElasticInstance() {
    Network network =
        network(
            "system S { in x: 8; out y: 8; f: Flow; g: Flow; x -> f.a; f.y -> g.a { rates 2:3; } g.y -> y; }");
    assertThat(network.parts())
        .extracting(part -> part.inputs().get(0).rate(), part -> part.outputs().get(0).rate())
        .containsExactly(tuple(1, 2), tuple(3, 1));
  }

  @Test
  void definesOverrideParametersAndReachCAsMacros() {
    Block block =
        new Sketch(folder)
            .with("S", Map.of("A", "0x10", "B", "-20", "OTHER", "\"text\""), false)
            .block(
                """
                param A = 1;
                block F(K = 0, HALF = K / 8.0) = c "f.c" f;
                system S(B = 2) { in in: 8; out out: 8; c: F(K = A + B); in -> c.x; c.result -> out; }
                """);
    assertThat(((Block.CFunction) block.body()).macros())
        .isEqualTo(Map.of("K", "(-4)", "HALF", "(-0.5)"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1 + 2 * 3 << 1; 14",
        "-7 / 2; -3",
        "-7 % 2; -1",
        "7 / 2.0; 3.5",
        "1 | 2 ^ 3 & 6; 1",
        "~0b101; -6",
        "0 && 1 / 0; 0",
        "1 < 2 == !0; 1",
        "0 ? 1 : 0 ? 2 : 3; 3",
        "clog2(0) + clog2(1); 0",
        "clog2(8); 3",
        "clog2(9); 4",
        "max(1, min(5, 3), 2); 3",
        "10 - 3 - 2; 5"
      })
  void expressionsMeanWhatTheyDoInC(String expression, String value) {
    assertThat(LidSyntax.evaluate(expression, Map.of()).orElseThrow()).hasToString(value);
  }

  @Test
  void filesAreReadAsPeopleSaveThem() {
    var sketch = new Sketch(folder);
    Path samples =
        sketch.write(
            "x.csv",
            "Run 3\r\n\"x\"\r\n\r\n1;\r\n\"-2\"\r\n0x10 # µV\r\n+4.0 1.200e+01".getBytes(UTF_16));
    Path file =
        sketch.write(
            "s.lid",
            "lid 1\r// é\rsystem S { in x: 8 = \".\\x.csv\"; out y: 8; x -> y; }".getBytes(UTF_16));
    LidReader reader = sketch.reader(file);
    assertThat(reader.network().terminals().get(0).stimulus())
        .containsExactly(1L, 254L, 16L, 4L, 12L);
    assertThat(sketch.messages())
        .singleElement()
        .asString()
        .startsWith("1: this line is skipped as a heading");
    assertThat(reader.filesRead()).extracting(Path::normalize).containsExactly(file, samples);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/2.5|2: '2.5' is not an integer",
        "ff/10|1: 'ff' is not an integer",
        "1/70000|2: 70000 does not fit",
        "1/#REF!|2: '#REF!' is not an integer",
        "1.000|1: '1.000' is not an integer",
        "x,t/0,5/1,6|1: this table has several columns",
        "12/1,234/7|2: '1,234' may be one number or two",
        "x|there are no numbers"
      })
  void doubtfulStimulusIsRejected(String lines, String message) {
    var sketch = new Sketch(folder);
    sketch.write("x.txt", lines.replace('/', '\n'));
    assertThat(sketch.rejection("system S { in x: 16 = \"x.txt\"; out y: 16; x -> y; }"))
        .singleElement()
        .asString()
        .contains(message);
  }

  @Test
  void blocksAreFoundByName() {
    LidReader reader = new Sketch(folder).reader("");
    assertThat(reader.hasSystem()).isFalse();
    assertThat(reader.block("Pass").orElseThrow().inputs().get(0).width()).isEqualTo(8);
    assertThat(reader.block("absent")).isEmpty();
  }
}
