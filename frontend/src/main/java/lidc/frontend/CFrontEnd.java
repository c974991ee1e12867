package lidc.frontend;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import lidc.frontend.check.LibraryPrototypes;
import lidc.frontend.check.UnitChecker;
import lidc.frontend.emit.ProgramEmitter;
import lidc.frontend.preprocess.Preprocessed;
import lidc.frontend.preprocess.Preprocessor;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.frontend.tree.TranslationUnit;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostics;

/**
 * Translates C to the CDFG. If any error was reported, a translation ends with {@link
 * InputRejectedException}, after it has looked at every file.
 */
public final class CFrontEnd {
  /** Ample for the deepest nesting that the parser lets through. Only what is used is mapped. */
  private static final long STACK_BYTES = 256L << 20;

  private CFrontEnd() {}

  /** Preprocesses source files, each of which then says what files were read for it. */
  public static List<Preprocessed> preprocess(
      List<Path> files, PreprocessorOptions options, Diagnostics diagnostics) {
    return files.stream().map(new Preprocessor(options, diagnostics)::preprocess).toList();
  }

  /** Translates source files, and links them. */
  public static Program translate(
      List<Path> files, PreprocessorOptions options, Diagnostics diagnostics) {
    return translate(preprocess(files, options, diagnostics), diagnostics);
  }

  /** Translates {@code text} as if it were the one source file {@code name}. */
  public static Program translate(String name, String text, Diagnostics diagnostics) {
    var preprocessor = new Preprocessor(PreprocessorOptions.NONE, diagnostics);
    return translate(List.of(preprocessor.preprocess(name, text)), diagnostics);
  }

  /** Translates preprocessed units, and links them. */
  public static Program translate(List<Preprocessed> sources, Diagnostics diagnostics) {
    return onDeepStack(
        () -> {
          var library = new LibraryPrototypes();
          List<TranslationUnit> units =
              sources.stream().map(unit -> UnitChecker.check(unit, library, diagnostics)).toList();
          diagnostics.stopIfErrors();
          return ProgramEmitter.emit(units, diagnostics);
        });
  }

  private static Program onDeepStack(Supplier<Program> work) {
    try {
      return CompletableFuture.supplyAsync(
              work, task -> new Thread(null, task, "front end", STACK_BYTES).start())
          .join();
    } catch (CompletionException wrapped) {
      if (wrapped.getCause() instanceof Error error) {
        throw error;
      }
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    }
  }
}
