package lidc.ir.opt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.text.CdfgParser;
import lidc.ir.text.CdfgPrinter;
import lidc.ir.verify.CdfgVerifier;

/** Checks passes on the text form, verifying the function before and after each. */
final class PassAssertions {
  private PassAssertions() {}

  static void assertRewrites(List<FunctionPass> passes, String before, String after) {
    Function function = CdfgParser.parseFunction(before);
    CdfgVerifier.verify(function);
    for (FunctionPass pass : passes) {
      pass.run(function);
      CdfgVerifier.verify(function);
    }
    assertThat(CdfgPrinter.print(function))
        .isEqualTo(CdfgPrinter.print(CdfgParser.parseFunction(after)));
  }

  static void assertKeeps(FunctionPass pass, String text) {
    assertRewrites(List.of(pass), text, text);
  }
}
