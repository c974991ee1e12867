package lidc.ir.tune;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Program;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;
import org.jspecify.annotations.Nullable;

/** The pragmas that force or forbid a {@link Mechanism}, and which of them have had an effect. */
public final class Wishes {
  /** What the user wants of one mechanism in one place. */
  public record Wish(@Nullable Pragma pragma) {
    public boolean isForbidden() {
      return pragma != null && pragma.options().containsKey("off");
    }

    public boolean isForced() {
      return pragma != null && !isForbidden();
    }

    /** An option such as {@code depth=8}; 0 if there is none. */
    public long number(String option) {
      return pragma == null ? 0 : Math.max(0, pragma.number(option));
    }
  }

  private final List<Pragma> all;

  /**
   * The pragmas of each function, by its own location and those of its loops: inlining keeps these.
   */
  private final Map<Location, List<Pragma>> ofFunctions = new HashMap<>();

  private final Set<Pragma> obeyed = new HashSet<>();
  private final Map<Pragma, String> refused = new HashMap<>();

  /** A pragma in a function stands for all loops that are written in it. */
  public Wishes(Program program) {
    all = program.pragmas().stream().filter(pragma -> Mechanism.isPragma(pragma.name())).toList();
    for (Function function : all.isEmpty() ? List.<Function>of() : program.functions()) {
      ofFunctions.put(function.location(), function.pragmas());
      function.blocks().stream()
          .map(Block::loop)
          .filter(Objects::nonNull)
          .forEach(loop -> ofFunctions.put(loop.location(), function.pragmas()));
    }
  }

  /** The pragma of a loop, or else of the function that it is written in. */
  public Wish of(Mechanism mechanism, LoopSource loop) {
    return find(
        mechanism,
        Stream.concat(
            loop.pragmas().stream(),
            ofFunctions.getOrDefault(loop.location(), List.of()).stream()));
  }

  /** The same for what belongs to no loop. */
  public Wish of(Mechanism mechanism, Function function) {
    return find(mechanism, ofFunctions.getOrDefault(function.location(), List.of()).stream());
  }

  private static Wish find(Mechanism mechanism, Stream<Pragma> pragmas) {
    return new Wish(
        pragmas
            .filter(pragma -> pragma.name().equals(mechanism.pragma()))
            .findFirst()
            .orElse(null));
  }

  public void grant(Wish wish) {
    Stream.ofNullable(wish.pragma()).forEach(obeyed::add);
  }

  /** Gives the reason for the warning, unless the wish is granted elsewhere. */
  public void refuse(Wish wish, String reason) {
    Stream.ofNullable(wish.pragma()).forEach(pragma -> refused.putIfAbsent(pragma, reason));
  }

  /** Warns of each pragma that forces what was not done. One that forbids is always obeyed. */
  public void warnOfIdle(String usualReason, Diagnostics diagnostics) {
    for (Pragma pragma : all) {
      if (new Wish(pragma).isForced() && !obeyed.contains(pragma)) {
        diagnostics.warning(
            pragma.location(),
            "pragma '"
                + pragma.name()
                + "' has no effect: "
                + refused.getOrDefault(pragma, usualReason));
      }
    }
  }
}
