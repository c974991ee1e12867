package lidc.sim.cdfg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.text.CdfgParser;
import lidc.ir.verify.CdfgVerifier;
import lidc.sim.call.CheckFailedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterpreterTest {
  private static final String COUNT_DOWN =
      """
      func @f(%n: i32) -> i32 {
      entry:
        %done = eq %n, 0
        branch %done, base, step
      base:
        return 0
      step:
        %less = sub i32 %n, 1
        %rest = call i32 @f, %less
        %sum = add i32 %rest, 2
        return %sum
      }
      """;

  private final Diagnostics diagnostics = new Diagnostics();

  private long run(String text, long... arguments) {
    Program program = CdfgParser.parseProgram(text);
    CdfgVerifier.verify(program);
    var interpreter = new Interpreter(program, diagnostics);
    interpreter.stepLimit().allow(5_000_000);
    return interpreter.call(program.definition("f").orElseThrow(), arguments);
  }

  private List<String> warnings() {
    return diagnostics.all().stream().map(Diagnostic::message).toList();
  }

  @Test
  void phisOfABlockActAtOnce() {
    String swap =
        """
        func @f() -> i32 {
        entry:
          jump loop
        loop:
          %a = phi i32 [entry: 1], [loop: %b]
          %b = phi i32 [entry: 2], [loop: %a]
          %again = eq %a, 1
          branch %again, loop, exit
        exit:
          return %b
        }
        """;
    assertThat(run(swap)).isEqualTo(1);
  }

  @Test
  void recursionNeedsNoJavaStack() {
    assertThat(run(COUNT_DOWN, 100_000)).isEqualTo(200_000);
  }

  @Test
  void runawayRecursionIsLocated() {
    assertThatThrownBy(() -> run(COUNT_DOWN, -1))
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining(":9:3: error: stack overflow");
  }

  @Test
  void extraArgumentsAndBlocksAreMemory() {
    String text =
        """
        func @f(%n: i64) -> i16 variadic {
        entry:
          %list = varargs
          %second = offset %list, 8
          %word = load i64 %second
          %block = allocate %n
          store %block, %word
          %inside = offset %block, 1
          %half = load i16 %inside
          return %half
        }
        """;
    assertThat(run(text, 8, 0, 0x44332211)).isEqualTo(0x3322);
  }

  @ParameterizedTest
  @CsvSource({
    "sdiv, 7, 0, -1, division by zero",
    "urem, 7, 0, 7, division by zero",
    "sdiv, -2147483648, -1, -2147483648, -2147483648 / -1 overflows",
    "shl, 1, 33, 2, shift of a 32-bit value by 33; it is shifted by 1"
  })
  void undefinedArithmeticWarns(String opcode, int a, int b, int value, String warning) {
    String text =
        "func @f(%a: i32, %b: i32) -> i32 {\ne:\n%r = " + opcode + " i32 %a, %b\nreturn %r\n}";
    assertThat((int) run(text, a, b)).isEqualTo(value);
    assertThat(warnings()).singleElement().asString().startsWith(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "5, 2, it wraps to element 1",
    "3, 0, it gives 0",
    "-2, 3, it wraps to element 2",
    "1000000001, 2, it wraps to element 1"
  })
  void readPastAnObjectWrapsToItsAddressWidth(long index, int value, String effect) {
    String text =
        """
        static @a: i16[3] = "010002000300"
        func @f(%i: i64) -> i16 {
        entry:
          %bytes = mul i64 %i, 2
          %p = offset @a, %bytes
          %x = load i16 %p
          return %x
        }
        """;
    assertThat(run(text, index)).isEqualTo(value);
    assertThat(String.join("", warnings())).endsWith(effect);
  }

  @Test
  void aLineWarnsOnce() {
    String text =
        """
        static @a: i8[3]
        func @f() {
        entry:
          jump loop
        loop:
          %i = phi i64 [entry: 0], [loop: %next]
          %p = offset @a, %i
          store %p, i8 1
          %next = add i64 %i, 1
          %more = slt %next, 9
          branch %more, loop, exit
        exit:
          return
        }
        """;
    run(text);
    assertThat(warnings())
        .containsExactly("write at byte 3 goes outside 'a', which has 3; it is dropped");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          store 0, i8 1      | write through a null pointer
          store %dead, i8 1  | write through a dangling pointer to 'x'
          call void @missing | 'missing' is defined in no source file
          call void %dead    | call through a pointer to no function
          """)
  void faultsEndTheRunAtTheirLine(String line, String message) {
    String text =
        """
        func @f() {
        entry:
          %dead = call ptr @leak
        LINE
          return
        }
        func @missing()
        func @leak() -> ptr {
          local @x: i32
        entry:
          return @x
        }
        """;
    assertThatThrownBy(() -> run(text.replace("LINE", line)))
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining(":4:1: error: " + message);
  }

  @Test
  void kernelKeepsInnerStateAndIgnoresAccessesPastAnArray() {
    var runner =
        new KernelInterpreter(
            CdfgParser.parseKernel(
                """
                kernel @k
                memory $a: outside i32[]
                memory $total: register i32[1] = 100
                input i: i32 parameter 1
                output result: i32 result
                array $a: i32* read written parameter 0
                func @k(%i: i32) {
                entry:
                  %old = read i32 $total, 0
                  %x = read i32 $a, %i
                  %new = add i32 %old, %x
                  write $total, 0, %new
                  write $a, %i, %old
                  return %new
                }
                """));
    long[][] arrays = {{1, 2}};
    assertThat(runner.call(new long[] {1}, arrays).outputs()).containsExactly(102L);
    assertThat(runner.call(new long[] {-1}, arrays).outputs()).containsExactly(102L);
    assertThat(arrays[0]).containsExactly(1, 100);
  }

  @Test
  void cycleLimitStopsAKernelThatNeverEnds() {
    Kernel spin = CdfgParser.parseKernel("kernel @k\nfunc @k() {\na:\njump b\nb:\njump b\n}");
    assertThatThrownBy(() -> new KernelInterpreter(spin, 10).call(new long[0], new long[0][]))
        .isInstanceOf(CheckFailedException.class)
        .hasMessageContaining("--max-cycles");
  }
}
