package lidc.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.verify.CdfgVerifier;

/** Runs the front end on the text of one file, {@code t.c}. */
final class Translation {
  private Translation() {}

  /** The verified program of a source that gives no message. */
  static Program program(String source) {
    var diagnostics =
        new Diagnostics(
            message -> {
              throw new AssertionError(message.render());
            });
    Program program = CFrontEnd.translate("t.c", source, diagnostics);
    CdfgVerifier.verify(program);
    return program;
  }

  static Function function(String source) {
    return program(source).definition("f").orElseThrow();
  }

  static Variable variable(String source, String name) {
    return program(source).variables().stream()
        .filter(variable -> variable.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  static List<Instruction> instructions(Function function, Opcode opcode) {
    return function.instructions().stream().filter(each -> each.opcode() == opcode).toList();
  }

  /**
   * Each message as {@code line:column: text}. The source is rejected exactly if one is an error.
   */
  static List<String> messages(String source) {
    var diagnostics = new Diagnostics();
    try {
      CdfgVerifier.verify(CFrontEnd.translate("t.c", source, diagnostics));
      assertThat(diagnostics.hasErrors()).isFalse();
    } catch (InputRejectedException rejected) {
      assertThat(diagnostics.hasErrors()).isTrue();
    }
    return diagnostics.all().stream()
        .map(
            each -> each.location().line() + ":" + each.location().column() + ": " + each.message())
        .toList();
  }
}
