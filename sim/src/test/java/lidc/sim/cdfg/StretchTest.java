package lidc.sim.cdfg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.text.CdfgParser;
import lidc.ir.verify.CdfgVerifier;
import lidc.sim.call.CheckFailedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bytecode must do what the interpreter does. */
class StretchTest {
  private static final long[] OPERANDS = {
    0, 1, 5, 127, 128, 255, 1L << 31, (1L << 32) - 1, Long.MAX_VALUE, Long.MIN_VALUE, -1
  };

  /** The results for all pairs of operands, and then the warnings. */
  private static List<Object> outcomes(String text, long warm) {
    Program program = CdfgParser.parseProgram(text);
    CdfgVerifier.verify(program);
    var diagnostics = new Diagnostics();
    var interpreter = new Interpreter(program, diagnostics, warm);
    interpreter.stepLimit().allow(1_000_000);
    var outcomes = new ArrayList<Object>();
    for (long a : OPERANDS) {
      for (long b : OPERANDS) {
        outcomes.add(interpreter.call(program.definition("f").orElseThrow(), a, b));
      }
    }
    diagnostics.all().stream().map(Diagnostic::message).forEach(outcomes::add);
    return outcomes;
  }

  private static void assertSameAsInterpreted(String text) {
    assertThat(outcomes(text, 0)).isEqualTo(outcomes(text, Long.MAX_VALUE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "add", "sub", "mul", "sdiv", "urem", "and", "or", "xor", "shl", "lshr", "ashr", "eq", "ne",
        "slt", "sle", "ult", "ule"
      })
  void anOperationKeepsItsValuesAndWarnings(String opcode) {
    boolean compares = opcode.matches("eq|ne|[su]l[te]");
    for (String type : List.of("i8", "i32", "i64")) {
      for (String second : List.of("%b", "3", "100")) {
        assertSameAsInterpreted(
            "func @f(%%a: %s, %%b: %1$s) -> %s {\nentry:\n  %%r = %s %s %%a, %s\n  return %%r\n}\n"
                .formatted(type, compares ? "i1" : type, opcode, compares ? "" : type, second));
      }
    }
  }

  @Test
  void valuesCrossCallsBlocksAndStretches() {
    var chain = new StringBuilder();
    for (int i = 0; i < 2 * Stretch.LENGTH; i++) {
      chain.append("  %%x%d = %s i64 %%x%d, %%a\n".formatted(i + 1, i % 2 == 0 ? "add" : "xor", i));
    }
    assertSameAsInterpreted(
        """
        func @g(%v: i64) -> i64 {
        entry:
          %low = trunc i8 %v
          %wide = sext i64 %low
          return %wide
        }
        func @f(%a: i64, %b: i64) -> i64 {
        entry:
          jump loop
        loop:
          %i = phi i32 [entry: 0], [loop: %next]
          %x0 = phi i64 [entry: %b], [loop: %sum]
        CHAIN
          %before = mul i64 %xLAST, 3
          %called = call i64 @g, %before
          %sum = add i64 %before, %called
          %next = add i32 %i, 1
          %again = ult %next, 4
          branch %again, loop, exit
        exit:
          return %sum
        }
        """
            .replace("CHAIN\n", chain)
            .replace("LAST", String.valueOf(2 * Stretch.LENGTH)));
  }

  @Test
  void anEndlessLoopIsStopped() {
    String endless = "func @f(%a: i8, %b: i8) -> i8 {\nentry:\n  jump on\non:\n  jump on\n}\n";
    assertThatThrownBy(() -> outcomes(endless, 0)).isInstanceOf(CheckFailedException.class);
  }
}
