package lidc.frontend.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import lidc.frontend.preprocess.Preprocessor;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.frontend.tree.Entity;
import lidc.frontend.type.FunctionType;
import lidc.ir.source.Diagnostics;
import org.jspecify.annotations.Nullable;

/**
 * The types of the functions that gcc knows without a declaration. They are read from the shipped
 * headers, and only when a program first calls a function that it has not declared.
 */
public final class LibraryPrototypes {
  private static final String HEADER = "builtins.h";

  private final Map<String, FunctionType> types = new HashMap<>();

  @Nullable FunctionType find(String name) {
    if (types.isEmpty()) {
      load();
    }
    return types.get(name);
  }

  private void load() {
    String text;
    try (InputStream stream = requireNonNull(LibraryPrototypes.class.getResourceAsStream(HEADER))) {
      text = new String(stream.readAllBytes(), UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
    var diagnostics = new Diagnostics();
    var source = new Preprocessor(PreprocessorOptions.NONE, diagnostics).preprocess(HEADER, text);
    for (Entity entity : UnitChecker.check(source, this, diagnostics).entities()) {
      if (entity.type().type() instanceof FunctionType type) {
        types.put(entity.name(), type);
      }
    }
  }
}
