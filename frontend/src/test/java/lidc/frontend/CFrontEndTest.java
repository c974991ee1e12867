package lidc.frontend;

import static lidc.frontend.Translation.function;
import static lidc.frontend.Translation.instructions;
import static lidc.frontend.Translation.program;
import static lidc.frontend.Translation.variable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Pragma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CFrontEndTest {
  @TempDir Path folder;

  @Test
  void keepsDeclaredArraySizesInParameterShapes() {
    Function f =
        function(
            """
            typedef unsigned char Row[20];
            void f(Row a[10], int b[], int (*c)[20], int *p, _Bool n, int v[n][4]) {}
            """);
    assertThat(f.parameters())
        .extracting(Parameter::shape)
        .containsExactly(
            new Shape(Shape.Form.ARRAY, Type.I8, false, 1, 200, List.of(), List.of(20L)),
            new Shape(Shape.Form.ARRAY, Type.I32, true, 4, 0),
            new Shape(Shape.Form.ARRAY, Type.I32, true, 4, 0, List.of(), List.of(20L)),
            new Shape(Shape.Form.POINTER, Type.I32, true, 4, 0),
            Shape.scalar(Type.I1, false),
            new Shape(Shape.Form.ARRAY, Type.I32, true, 4, 0, List.of(), List.of(4L)));
  }

  @Test
  void readsTypedefNamesByScope() {
    Function f =
        function(
            """
            typedef char T;
            int g(int T) { return T * 2; }
            void f(int (T)) {
              for (int T = 0; T < 2; T++) if (T) ;
              T * a;
              { long T; T * 2; }
              T: { enum { T = 3 }; short b[T]; b[0] = 0; }
              a = 0;
            }
            """);
    assertThat(f.parameters().get(0).type()).isEqualTo(Type.POINTER);
    assertThat(f.locals())
        .extracting(local -> local.name() + " " + local.shape().bytes())
        .containsExactly("T 4", "T 8", "b 6", "a 8");
  }

  @Test
  void givesPragmasToTheInnermostLoop() {
    Function f =
        function(
            """
            #define N 4
            void f(int n) {
            #pragma HLS INLINE off
              while (n--) {
                for (int i = 0; i < n; i++)
            #pragma HLS unroll Factor=N
                  ;
                do {
            #pragma lidc pipeline
            #pragma omp simd
                } while (0);
              }
            }
            """);
    assertThat(f.pragmas()).extracting(CFrontEndTest::text).containsExactly("inline{off=}");
    assertThat(f.blocks().stream().map(Block::loop).filter(Objects::nonNull))
        .extracting(
            loop -> loop.label() + loop.pragmas().stream().map(CFrontEndTest::text).toList())
        .containsExactly("while.line4[pipeline{}]", "for.line5[unroll{factor=4}]");
  }

  @Test
  void placesInstructionsAtTheirOperators() {
    Instruction quotient =
        instructions(function("int f(int a) {\n  return a / 3;\n}"), Opcode.SDIV).get(0);
    assertThat(quotient.location()).hasToString("t.c:2:12");
  }

  @Test
  void returnsZeroOnlyFromTheEndOfMain() {
    Program program = program("int f(void) {} int main(void) {}");
    assertThat(program.functions())
        .extracting(function -> function.entry().terminator().operand(0))
        .containsExactly(new Undefined(Type.I32), new Constant(Type.I32, 0));
  }

  @Test
  void marksVolatileAccessesOnly() {
    Function f = function("volatile struct { int m; } s; int x; void f(void) { s.m += x; }");
    assertThat(instructions(f, Opcode.LOAD))
        .extracting(Instruction::isVolatile)
        .containsExactly(false, true);
    assertThat(instructions(f, Opcode.STORE))
        .extracting(Instruction::isVolatile)
        .containsExactly(true);
  }

  @Test
  void evaluatesArgumentsFromTheRight() {
    Function f = function("int a(void), b(void), g(int, int); void f(void) { g(a(), b()); }");
    assertThat(callees(f)).containsExactly("b", "a", "g");
  }

  @Test
  void copiesStructsThatArePassedOrReturned() {
    Function f =
        function(
            "struct s { int a[3]; } g(struct s), f(struct s v);\n"
                + "struct s f(struct s v) { return g(v); }");
    assertThat(f.parameters())
        .extracting(Parameter::name)
        .containsExactly(Function.RESULT_PARAMETER, "v");
    assertThat(callees(f)).containsExactly("memcpy", "g", "memcpy");
  }

  @Test
  void makesConstantLocalTablesStatic() {
    Variable table = variable("int f(int i) { const char t[] = {5, 6}; return t[i]; }", "t");
    assertThat(table.isConstant()).isTrue();
    assertThat(table.initialBytes()).containsExactly(5, 6);
  }

  @Test
  void leavesOutHeaderDeclarationsThatAreNotUsed() {
    Program program =
        program("#include <stdio.h>\nint f(void) { return sizeof putchar(0) + puts(\"\"); }");
    assertThat(program.functions()).extracting(Function::name).containsExactly("puts", "f");
  }

  @Test
  void linksExternalNamesAndKeepsStaticOnesApart() throws IOException {
    Program program =
        link(
            new Diagnostics(),
            "int n; extern int t[]; static int own = 1; int g(); int f(void) { return g(t[n]); }",
            "int n = 2, t[4]; static int own = 3; int g(int x) { return x; }");
    assertThat(program.variables())
        .extracting(each -> each.name() + " " + each.shape().bytes())
        .containsExactly("own 4", "n 4", "t 16", "own 4");
    Instruction call = instructions(program.definition("f").orElseThrow(), Opcode.CALL).get(0);
    assertThat(call.operand(0)).isEqualTo(new Address(program.definition("g").orElseThrow()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      textBlock =
          """
          int x = 1;                          @ int x = 2;  @ multiple definition of 'x'
          extern long x; long *p = &x;        @ int x = 2;  @ conflicting types for 'x'; have 'long'
          """)
  void rejectsFilesThatDisagree(String first, String second, String message) {
    var diagnostics = new Diagnostics();
    assertThatThrownBy(() -> link(diagnostics, first, second))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all()).extracting(Diagnostic::message).containsExactly(message);
  }

  @Test
  void takesLongFlatInput() {
    int terms = 10_000;
    assertThat(instructions(function(returning("x + ".repeat(terms))), Opcode.ADD)).hasSize(terms);
    assertThat(instructions(function(returning("x ? 1 : ".repeat(terms))), Opcode.PHI))
        .hasSize(terms);
    String chain = "void f(int x) { " + "if (x) x--; else ".repeat(terms) + "; }";
    assertThat(instructions(function(chain), Opcode.BRANCH)).hasSize(terms);
    assertThat(variable("char v[] = {" + "1,".repeat(100_000) + "};", "v").initialBytes())
        .hasSize(100_000);
  }

  private static String returning(String prefix) {
    return "int f(int x) { return " + prefix + "x; }";
  }

  private Program link(Diagnostics diagnostics, String first, String second) throws IOException {
    List<Path> files =
        List.of(
            Files.writeString(folder.resolve("a.c"), first),
            Files.writeString(folder.resolve("b.c"), second));
    return CFrontEnd.translate(files, PreprocessorOptions.NONE, diagnostics);
  }

  private static List<String> callees(Function function) {
    return instructions(function, Opcode.CALL).stream()
        .map(call -> ((Address) call.operand(0)).symbol().name())
        .toList();
  }

  private static String text(Pragma pragma) {
    return pragma.name() + pragma.options();
  }
}
