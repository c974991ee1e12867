package lidc.frontend.preprocess;

import java.nio.file.Path;
import java.util.List;

/**
 * The gcc-style options that steer the preprocessor, each list in command-line order.
 *
 * @param includeFolders {@code -I}
 * @param macros {@code -D} and {@code -U}
 * @param forcedIncludes {@code -include}
 */
public record PreprocessorOptions(
    List<Path> includeFolders, List<MacroOption> macros, List<Path> forcedIncludes) {
  public static final PreprocessorOptions NONE =
      new PreprocessorOptions(List.of(), List.of(), List.of());

  /** One {@code -D} or {@code -U}. */
  public sealed interface MacroOption {}

  /** The text after {@code -D}: {@code N}, {@code N=8} or {@code F(x)=x}. */
  public record Define(String text) implements MacroOption {}

  /** The name after {@code -U}. */
  public record Undefine(String name) implements MacroOption {}

  public PreprocessorOptions {
    includeFolders = List.copyOf(includeFolders);
    macros = List.copyOf(macros);
    forcedIncludes = List.copyOf(forcedIncludes);
  }
}
