package lidc.cli.pipeline;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import lidc.analysis.fold.FoldOperators;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.source.Location;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Wishes;

/** Finds the {@code fold} pragma of each loop and function of a circuit, by its place. */
final class FoldWishes {
  private FoldWishes() {}

  static FoldOperators.Goal goal(Settings settings, Optimised source, Wishes wishes) {
    Map<Location, Wishes.Wish> byPlace = new HashMap<>();
    for (Function function : source.kernel().functions()) {
      byPlace.put(function.location(), wishes.of(Mechanism.FOLD, function));
      function.blocks().stream()
          .map(Block::loop)
          .filter(Objects::nonNull)
          .forEach(loop -> byPlace.put(loop.location(), wishes.of(Mechanism.FOLD, loop)));
    }
    return new FoldOperators.Goal(
        settings.forSize(),
        settings.latencies(),
        wishes,
        level -> byPlace.getOrDefault(level.location(), new Wishes.Wish(null)));
  }
}
