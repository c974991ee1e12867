package lidc.frontend.preprocess;

import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;

/** Bounds the time and memory that one translation unit may take, however its macros grow. */
final class Limits {
  static final int INCLUDE_DEPTH = 200;
  static final int NESTING = 256;
  private static final int TOKENS = 6_000_000;
  private static final int CHARACTERS = 128 << 20;
  private static final int INCLUSIONS = 50_000;

  private final Diagnostics diagnostics;
  private int tokens;
  private long characters;
  private int inclusions;

  Limits(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Counts a token that was read or copied. */
  void count(Token token, Location at) {
    if (++tokens > TOKENS) {
      throw exceeded(at, "the source and its macro expansions", TOKENS + " tokens");
    }
    countCharacters(token.spelling().length(), at);
  }

  void countInclusion(int size, Location at) {
    if (++inclusions > INCLUSIONS) {
      throw exceeded(at, "the #include directives", INCLUSIONS + " inclusions");
    }
    countCharacters(size, at);
  }

  void countCharacters(int size, Location at) {
    characters += size;
    if (characters > CHARACTERS) {
      throw exceeded(at, "the source and its macro expansions", (CHARACTERS >> 20) + " MiB");
    }
  }

  void checkNesting(int depth, Location at, String what) {
    if (depth > NESTING) {
      throw exceeded(at, what, NESTING + " levels of nesting");
    }
  }

  private InputRejectedException exceeded(Location at, String what, String limit) {
    return diagnostics.fatal(at, what + " exceed the limit of " + limit);
  }
}
