package lidc.sim.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.util.List;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.text.CdfgParser;
import lidc.sim.call.CheckFailedException;
import lidc.sim.call.KernelRunner;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.libc.Console;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TestBenchTest {
  /** {@code int f(int *to, int *from, int i, int *last) { return *last = to[i] = from[i]; }} */
  private static final String SOURCE =
      """
      static @x: i32[4] = "01000000020000000300000004000000"
      static @y: i32[4]
      static @z: i32
      static @shared: i32
      func @f(%to: i32*, %from: i32*, %i: i32, %last: i32*) -> i32 {
      entry:
        %unused = load i32 @shared
        %wide = sext i64 %i
        %bytes = mul i64 %wide, 4
        %p = offset %from, %bytes
        %q = offset %to, %bytes
        %v = load i32 %p
        store %q, %v
        store %last, %v
        return %v
      }
      """;

  private static final String KERNEL =
      """
      kernel @f
      memory $to: outside i32[]
      memory $from: outside i32[]
      input i: i32 parameter 2
      output result: i32 result
      output last: i32 reference parameter 3
      array $to: i32* written parameter 0
      array $from: i32* read parameter 1
      func @f(%i: i32) {
      entry:
        %v = read i32 $from, %i
        write $to, %i, %v
        return %v, %v
      }
      """;

  private static final String CALL = "%r = call i32 @f, @y, @x, i32 2, @z\n";

  private final Diagnostics diagnostics = new Diagnostics();
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private TestBench bench(String source, String kernelText) {
    Program program = CdfgParser.parseProgram(source);
    Kernel kernel = CdfgParser.parseKernel(kernelText);
    var interpreter = new KernelInterpreter(kernel);
    KernelRunner circuit =
        (inputs, arrays) -> {
          KernelRunner.Outcome outcome = interpreter.call(inputs, arrays);
          return new KernelRunner.Outcome(outcome.outputs(), 7, outcome.printed());
        };
    return new TestBench(
        program,
        program.definition("f").orElseThrow(),
        kernel.signature(),
        List.of(new NamedRunner("the circuit", circuit)),
        Console.writingTo(out),
        diagnostics);
  }

  private static String withMain(String body) {
    return SOURCE + "func @main() -> i32 {\nentry:\n" + body + "\nreturn %r\n}";
  }

  private int runMain(String body) {
    return bench(withMain(body), KERNEL).runMain(List.of("test"));
  }

  private String messages() {
    return diagnostics.all().stream().map(Diagnostic::render).collect(joining());
  }

  @Test
  void everyCallIsCountedAndResultsReachMain() {
    String body = "%a = call i32 @f, @y, @x, i32 0, @z\n" + CALL;
    TestBench bench = bench(withMain(body), KERNEL);
    assertThat(bench.runMain(List.of("test"))).isEqualTo(3);
    assertThat(bench.cycles()).containsExactly(7L, 7L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          $to, %i, %v   | $to, %i, -5   | at to[2]: expected 3, got -5 from the circuit
          return %v, %v | return 0, %v  | at the result: expected 3, got 0
          return %v, %v | return %v, 0  | at *last: expected 3, got 0
          """)
  void mismatchNamesTheElement(String right, String wrong, String message) {
    TestBench bench = bench(withMain(CALL), KERNEL.replace(right, wrong));
    assertThatThrownBy(() -> bench.runMain(List.of("test")))
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining("mismatch in call 1 of 'f', " + message);
    assertThat(bench.cycles()).containsExactly(7L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          %r = call i32 @f, @x, @x, i32 0, @z       | 'to' and 'from' overlap
          %r = call i32 @f, @y, @x, i32 0, @x       | 'from' and 'last' overlap
          %r = call i32 @f, @y, ptr 0, i32 0, @z    | 'from' is a null pointer
          %r = call i32 @f, %half, @x, i32 2, @z    | 'from' and 'to' point into one object
          %r = call i32 @f, %half, @y, i32 -1, @z   | writes to[-1]
          %r = add i32 0, 0                         | 'main' never called 'f'
          """)
  void whatTheCircuitCannotDoIsAFailedCheck(String call, String message) {
    assertThatThrownBy(() -> runMain("%half = offset @x, 8\n" + call))
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining(message);
  }

  @Test
  void unsizedArraysMayBeSeparatePartsOfOneObject() {
    assertThat(runMain("%half = offset @x, 8\n%r = call i32 @f, %half, @x, i32 1, @z"))
        .isEqualTo(2);
  }

  @Test
  void readPastAnUnsizedArrayWarnsAndAgreesWithTheCircuit() {
    assertThat(runMain("%r = call i32 @f, @y, @x, i32 4, @z")).isZero();
    assertThat(messages()).contains("warning: read at element 4 goes outside 'from'");
  }

  @Test
  void globalThatBothSidesOnlyReadIsAccepted() {
    assertThat(runMain("%s = load i32 @shared\n" + CALL)).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"store @shared, i32 0", "%a = call i32 @f, @y, @x, i32 2, @shared"})
  void writtenSharedGlobalIsRejected(String write) {
    assertThatThrownBy(() -> runMain(write + "\n" + CALL))
        .isInstanceOf(InputRejectedException.class);
    assertThat(messages()).contains("--port shared");
  }

  @ParameterizedTest
  @ValueSource(strings = {"7, -0x10 9\r\n", "value\n7\n-16\n9", "n,from\n0,7\n1,-16\n2,9\n"})
  void withoutMainArgumentsComeFromTheUser(String file) {
    bench(SOURCE, KERNEL).runWithArguments(List.of("i=1", "from=@data.csv"), name -> file);
    assertThat(out.toString(UTF_8)).isEqualTo("result = -16\nlast = -16\nto = 0, -16, 0\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          from=1       | 'i' needs a value
          j=1          | no such argument; it has i, last, to, from
          i            | expected NAME=VALUE
          i=           | there is no value
          i=1,2        | 2 values are too many
          i=1.5        | '1.5' is not an integer
          i=2147483648 | outside the range -2147483648 to 2147483647
          from=1,,2    | a value is missing
          from=@d.csv  | d.csv:2:3: error: --arg from: 'x' is not a number
          """)
  void badArgumentsAreExplained(String argument, String message) {
    TestBench bench = bench(SOURCE, KERNEL);
    assertThatThrownBy(() -> bench.runWithArguments(List.of(argument), name -> "1 2\n3 x"))
        .isInstanceOf(InputRejectedException.class);
    assertThat(messages()).contains(message);
  }

  @Test
  void nanPayloadsMayDifferAndTheCircuitsFlowsBack() {
    String source =
        """
        func @f() -> f32 {
        entry:
          return 0x7fc00000
        }
        func @main() -> i32 {
        entry:
          %x = call f32 @f
          %bits = bitcast i32 %x
          return %bits
        }
        """;
    String kernel = "kernel @f\noutput result: f32 result\nfunc @f() {\ne:\nreturn 0x7fc00001\n}";
    assertThat(bench(source, kernel).runMain(List.of("test"))).isEqualTo(0x7fc00001);
  }
}
