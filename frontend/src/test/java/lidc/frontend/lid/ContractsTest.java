package lidc.frontend.lid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.util.Map;
import lidc.ir.system.Block;
import lidc.ir.system.Block.Chain.Tap;
import lidc.ir.system.Contract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The examples of Nigam et al., "Parameterized Hardware Design with Latency-Abstract Interfaces".
 */
class ContractsTest {
  private static final String UNIT =
      """
      chain Unit {
        in op: 1;  in a: 32;  in b: 32;  out y: 32;
        mux: Mux %s;
        add: Pair(L = %s);  mul: Pair(L = %s);
        a -> add.a, mul.a;  b -> add.b, mul.b;
        op -> mux.op;  add.y -> mux.a;  mul.y -> mux.b;  mux.y -> y;
      }
      """;
  private static final String GENERATED =
      """
      block Made(W = 8) = fixed "made.v" made { generator "sh" "make.sh"; in a: W; out y: BITS; }
      chain Two {
        in a: 8;  out y: 8;  out z: 9;
        wait: Pipe(L = made.latency + made.BITS);  made: Made;
        a -> wait.a, made.a;  wait.y -> y;  made.y -> z;
      }
      """;

  @TempDir Path folder;

  private Block.Chain chain(String text) {
    return (Block.Chain) new Sketch(folder).block(text).body();
  }

  @ParameterizedTest
  @CsvSource({"2, 4, 4, 2, 0", "4, 2, 4, 0, 2", "1, 1, 1, 0, 0"})
  void earlyOperandsWaitForTheLast(int adder, int multiplier, int op, int sum, int product) {
    Block.Chain unit = chain(UNIT.formatted("", adder, multiplier));
    assertThat(unit.members().get(2).operands())
        .extracting(Tap::delay)
        .containsExactly(op, sum, product);
    assertThat(unit.contract()).isEqualTo(new Contract(op, 1, 1));
  }

  @Test
  void aMultiplexerInCycle0MissesBothOperands() {
    assertThat(new Sketch(folder).rejection(UNIT.formatted("at 0", 2, 4)))
        .containsExactly(
            "3: 'add.y' is available in [2,3), but required by 'mux.a' in [0,1)",
            "3: 'mul.y' is available in [4,5), but required by 'mux.b' in [0,1)");
  }

  @Test
  void aMultiplexerInCycle2MissesTheProduct() {
    assertThat(new Sketch(folder).rejection(UNIT.formatted("at 2", 2, 4)))
        .containsExactly("3: 'mul.y' is available in [4,5), but required by 'mux.b' in [2,3)");
  }

  @ParameterizedTest
  @CsvSource({"8, 1, 8, 1", "14, 1, 18, 1", "14, 2, 19, 2", "32, 1, 25, 25"})
  void aChainSelectsItsDivider(String width, String wanted, int latency, int interval) {
    Block divider =
        new Sketch(folder)
            .with(null, Map.of("W", width, "II", wanted), false)
            .block(
                """
                chain Divider(W, II) {
                  in a: 8;  out y: 8;
                  if (W < 12) { d: Pipe(L = 8); }
                  else if (W < 16) { d: Pipe(L = W + (II == 1 ? 4 : 5), I = II); }
                  else { param TABLE = W <= 32 ? 25 : 40;  d: Pipe(L = TABLE, I = TABLE); }
                  a -> d.a;  d.y -> y;
                }
                """);
    assertThat(Contracts.of(divider)).contains(new Contract(latency, interval, 1));
  }

  @Test
  void aSerializerSpacesItsChunks() {
    Block.Chain serializer =
        chain(
            """
            chain Serializer(N = 4, C = 2, H = 1) {
              in x[0..N - 1]: 8;  out y[0..N - 1]: 8;
              interval C * (N - 1) + H;
              chunk[i in 0..N - 1]: Pipe(L = 0) at C * i;
              for i in 0..N - 1 { x[i] -> chunk[i].a;  chunk[i].y -> y[i]; }
            }
            """);
    assertThat(serializer.members())
        .extracting(Block.Chain.Member::start)
        .containsExactly(0, 2, 4, 6);
    assertThat(serializer.contract().interval()).isEqualTo(7);
  }

  @Test
  void aChainPublishesTheHoldTimeOfItsInputsAndPadsToItsLatency() {
    Block.Chain chain =
        chain(
            """
            chain C {
              in a: 8;  out y: 8;  latency 9;
              p: Pipe(L = 2, I = 2, H = 2);  q: Pipe(L = 4, I = 5, H = 4);
              a -> p.a;  p.y -> q.a;  q.y -> y;
            }
            """);
    assertThat(chain.contract()).isEqualTo(new Contract(9, 5, 2));
    assertThat(chain.results()).containsExactly(new Tap(1, 0, 3));
  }

  @Test
  void aGeneratorWritesTheModuleAndReportsValuesThatOthersUse() {
    Sketch sketch = new Sketch(folder).with(null, Map.of(), true);
    sketch.write(
        "make.sh",
        """
        W=${1#W=}
        echo "module made_$W (input [$W-1:0] a, output [$W:0] y); endmodule" > made_$W.v
        echo "Generating..."; echo "latency = $((W / 2))"; echo "interval: 2"; echo "BITS=$((W + 1))"
        echo "module = made_$W"; echo "file = made_$W.v"
        """);
    assertThat(((Block.Chain) sketch.block(GENERATED).body()).members())
        .extracting(Block.Chain.Member::name, member -> Contracts.of(member.block()).orElseThrow())
        .containsExactly(
            tuple("wait", new Contract(13, 1, 1)), tuple("made", new Contract(4, 2, 1)));
  }

  @Test
  void aGeneratorRunsOnlyIfAllowed() {
    var sketch = new Sketch(folder);
    sketch.write("make.sh", "touch ran");
    assertThat(sketch.rejection(GENERATED))
        .containsExactly(
            "1: this block runs the command 'sh make.sh W=8'; allow that with --allow-generators");
    assertThat(folder.resolve("ran")).doesNotExist();
  }

  @Test
  void aFailedGeneratorIsAnError() {
    Sketch sketch = new Sketch(folder).with(null, Map.of(), true);
    sketch.write("make.sh", "exit 3");
    assertThat(sketch.rejection(GENERATED))
        .containsExactly("1: the generator failed with exit code 3");
  }
}
