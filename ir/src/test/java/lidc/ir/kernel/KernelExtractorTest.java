package lidc.ir.kernel;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.opt.Evaluator;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.text.CdfgParser;
import lidc.ir.text.CdfgPrinter;
import lidc.ir.verify.CdfgVerifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the texts, a semicolon ends a line too. */
class KernelExtractorTest {
  private static final String LIBRARY =
      """
      func @memcpy(%d: ptr, %s: ptr, %n: i64) -> ptr
      func @memset(%d: ptr, %c: i32, %n: i64) -> ptr
      func @elsewhere() -> i32
      """;

  private final Diagnostics diagnostics = new Diagnostics();

  private Kernel extract(String text, String... ports) {
    Program program = CdfgParser.parseProgram(LIBRARY + text.replace(';', '\n') + "\n");
    CdfgVerifier.verify(program);
    String before = CdfgPrinter.print(program);
    Kernel kernel =
        KernelExtractor.extract(
            program,
            program.definition("f").orElseThrow(),
            new KernelExtractor.Options(Set.of(ports), OptionalInt.empty(), false, false),
            diagnostics);
    CdfgVerifier.verify(kernel);
    assertThat(CdfgPrinter.print(program)).isEqualTo(before);
    return kernel;
  }

  private static List<Long> results(Kernel kernel, long... inputs) {
    return Evaluator.run(kernel.body(), 1000, inputs).orElseThrow().results();
  }

  private static List<Opcode> opcodes(Kernel kernel) {
    return kernel.body().instructions().stream().map(Instruction::opcode).toList();
  }

  private static String ports(Kernel kernel) {
    Signature signature = kernel.signature();
    return Stream.of(
            signature.inputs().stream().map(input -> "in " + input.name()),
            signature.outputs().stream().map(output -> "out " + output.name()),
            signature.arrays().stream()
                .map(
                    array ->
                        array.memory()
                            + "["
                            + array.memory().depth()
                            + "]"
                            + (array.read() ? "r" : "")
                            + (array.written() ? "w" : "")))
        .flatMap(names -> names)
        .collect(joining(", "));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          unused # return # in c, p[0]
          read # %x = load i32 %p;return # in p, in c
          written # store %p, i32 1;return # in c, out p
          written at index 0 # %z = mul i64 0, 4;%q = offset %p, %z;store %q, i32 1;return # in c, out p
          written, then read # store %p, i32 1;%x = load i32 %p;return # in c, out p
          read, then written # %x = load i32 %p;store %p, i32 1;return # in p, in c, out p
          written on one path # branch %c, a, b;a:;store %p, i32 1;return;b:;return # in p, in c, out p
          written on both paths # branch %c, a, b;a:;store %p, i32 1;return;b:;store %p, i32 2;return # in c, out p
          indexed # %q = offset %p, 4;%x = load i32 %q;return # in c, p[0]r
          given a depth # pragma interface port=p depth=16;%q = offset %p, 4;store %q, i32 1;return # in c, p[16]w
          volatile # %x = volatile load i32 %p;return # in c, p[0]r
          """)
  void aPointersPortsFollowFromItsUse(String use, String body, String expected) {
    String lines =
        body.startsWith("pragma") ? body.replaceFirst(";", ";entry:;") : "entry:;" + body;
    assertThat(ports(extract("func @f(%p: ptr to i32*, %c: i1) {;" + lines + ";}")))
        .as(use)
        .isEqualTo(expected);
    assertThat(diagnostics.all()).isEmpty();
  }

  @Test
  void globalsArePortsRegistersOrConstants() {
    Kernel kernel =
        extract(
            """
            external @outer: i32[4]
            external @spare: i32
            static @named: i32
            static @count: i32 = "05000000"
            static @step: i32 = "00010000"
            func @f() -> i32 {
            entry:
              %a = load i32 @count;%b = load i32 @step;%c = add i32 %a, %b
              store @count, %a;store @count, %c;store @named, %a;store @outer, %b
              %d = load i32 @count
              return %d
            }
            """,
            "named");
    assertThat(ports(kernel)).isEqualTo("out result, out named, outer[4]w");
    assertThat(kernel.memories())
        .extracting(Memory::kind)
        .containsExactly(Memory.Kind.OUTSIDE, Memory.Kind.REGISTER);
    assertThat(opcodes(kernel))
        .containsExactly(Opcode.READ, Opcode.ADD, Opcode.WRITE, Opcode.WRITE, Opcode.RETURN);
    assertThat(results(kernel)).containsExactly(261L, 5L);
  }

  @Test
  void outParametersOfCalleesBecomeValuesAndNullOnesVanish() {
    Kernel kernel =
        extract(
            """
            func @get(%x: i32, %out: ptr to i32*) {
              local @out: ptr
            entry:
              store @out, %out;%p = load ptr @out;%given = ne %p, 0
              branch %given, yes, end
            yes:
              %y = sub i32 0, %x;store %p, %y;jump end
            end:
              return
            }
            func @f(%x: i32) -> i32 {
              local @r: i32
            entry:
              call void @get, %x, @r;call void @get, i32 1, ptr 0
              %r = load i32 @r;return %r
            }
            """);
    assertThat(kernel.memories()).isEmpty();
    assertThat(opcodes(kernel)).doesNotContain(Opcode.BRANCH);
    assertThat(results(kernel, -7)).containsExactly(7L);
  }

  @Test
  void aWalkingPointerBecomesAnIndexWithoutScaling() {
    Kernel kernel =
        extract(
            """
            static @a: i16[4] = "0100020003000400"
            func @f(%n: i64) -> i64 {
            entry:
              %bytes = mul i64 %n, 2;%last = offset @a, %bytes;jump head
            head:
              %p = phi ptr [entry: %last], [head: %q];%s = phi i64 [entry: 0], [head: %t]
              %x = load i16 %p;%w = zext i64 %x;%t = add i64 %s, %w
              %q = offset %p, -2;%more = ule @a, %q
              branch %more, head, exit
            exit:
              %i = bitcast i64 %last;%j = bitcast i64 %q;%d = sub i64 %i, %j;%e = sdiv i64 %d, 2
              %high = shl i64 %e, 8;%r = or i64 %high, %t;return %r
            }
            """);
    assertThat(opcodes(kernel)).doesNotContain(Opcode.MUL, Opcode.SDIV, Opcode.ASHR, Opcode.LSHR);
    assertThat(results(kernel, 2)).containsExactly(0x306L);
  }

  @ParameterizedTest
  @CsvSource({"0, 0xabab", "2, 0xabab", "3, 0x0003", "12, 0x0003"})
  void copiesAndFillsCoverTheirElements(long count, String third) {
    Kernel kernel =
        extract(
            """
            static @a: i16[12] const = "0100020003000400"
            func @f(%n: i64) -> i16 {
              local @a.copy: i16[12]
            entry:
              %to = call ptr @memset, @a.copy, i32 0x1ab, i64 24
              %bytes = mul i64 %n, 2;%same = call ptr @memcpy, %to, @a, %bytes
              %p = offset %same, 4;%x = load i16 %p;return %x
            }
            """);
    assertThat(results(kernel, count)).containsExactly(Long.decode(third));
  }

  @Test
  void eachInlinedArrayIsAMemoryWithItsOwnName() {
    Kernel kernel =
        extract(
            "func @g(%n: i64) {;local @t: f32[2];entry:;%i = mul i64 %n, 4;%p = offset @t, %i;store %p, f32 1.5;return;};func @f(%t: ptr to i32[2], %n: i64) {;entry:;call void @g, %n;call void @g, %n;return;}");
    assertThat(kernel.memories()).extracting(Memory::name).containsExactly("t", "t_2", "t_3");
  }

  @Test
  void aKernelThatNeverReturnsKeepsItsOutputs() {
    Kernel kernel =
        extract(
            "func @f(%p: ptr to i8*) -> i32 {;entry:;jump spin;spin:;store %p, i8 1;jump spin;}");
    assertThat(kernel.body().resultTypes()).containsExactly(Type.I32, Type.I8);
  }

  @Test
  void pragmasWithoutEffectAreWarnedOf() {
    extract(
        "func @f(%n: i32) {;pragma inline;pragma pipeline ii=1;pragma dataflow;pragma interface port=n;entry:;return;}");
    assertThat(diagnostics.all())
        .extracting(Diagnostic::severity)
        .containsOnly(Diagnostic.Severity.WARNING)
        .hasSize(3);
    assertThat(diagnostics.all().get(0).message()).contains("always pipelined");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          100000000 elements # %p = offset @huge, %n;store %p, i8 1
          no definition # %r = call i32 @elsewhere
          separate memories # %e = ne %a, %b
          fixed address # %p = bitcast ptr i64 4096;store %p, i32 1
          """)
  void refusesOnceAndByName(String message, String body) {
    assertThatThrownBy(
            () ->
                extract(
                    "static @huge: i8[100000000];"
                        + "func @f(%a: ptr to i32[4], %b: ptr to i32[4], %c: i1, %x: f32, %n: i64) {;entry:;"
                        + body
                        + ";return;}"))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all())
        .extracting(Diagnostic::message)
        .singleElement()
        .asString()
        .contains(message);
  }

  @Test
  void refusesSeveralFaultsInOneRun() {
    assertThatThrownBy(
            () ->
                extract(
                    "func @f(%x: f32) {;entry:;%y = call i32 @elsewhere;%p = bitcast ptr i64 8;store %p, %x;return;}",
                    "absent"))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all()).hasSize(3);
  }

  @Test
  void aCallTreeThatDoublesAtEachLevelIsSharedUnlessPragmasForbidIt() {
    Kernel kernel = extract(doublingCalls(""));
    assertThat(kernel.shared()).isNotEmpty();
    assertThat(
            kernel.functions().stream().mapToInt(function -> function.instructions().size()).sum())
        .isLessThan(10_000);

    assertThatThrownBy(() -> extract(doublingCalls("pragma inline;")))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).message()).contains("more than 500000 operations");
  }

  private static String doublingCalls(String pragma) {
    var text =
        new StringBuilder(
            "func @g0(%x: i32) -> i32 {;" + pragma + "entry:;%y = add i32 %x, 1;return %y;};");
    for (int i = 1; i <= 40; i++) {
      String callee = "call i32 @g" + (i - 1);
      text.append(
          "func @g"
              + i
              + "(%x: i32) -> i32 {;"
              + pragma
              + "entry:;%y = "
              + callee
              + ", %x;%z = "
              + callee
              + ", %y;return %z;};");
    }
    return text + "func @f(%x: i32) -> i32 {;entry:;%y = call i32 @g40, %x;return %y;}";
  }
}
