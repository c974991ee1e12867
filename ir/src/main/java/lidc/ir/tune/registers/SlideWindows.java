package lidc.ir.tune.registers;

import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Memory;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Keeps the words that later iterations read again in a {@link Window}, where a port is the limit.
 */
public final class SlideWindows implements TuningPass {
  @Override
  public String name() {
    return "slide-windows";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    return run(function, tuning, (loop, memory) -> false);
  }

  /**
   * Outer loops get windows only where they are forced, or {@code isBusy} says that the port is.
   */
  static boolean run(Function function, Tuning tuning, BiPredicate<Region.Loop, Memory> isBusy) {
    Region body = Regions.of(function);
    var dependences = new Dependences(function, body);
    Places places = dependences.places();
    var edits = new Edits(function, body);
    List<Memory> shared = Accesses.sharedMemories(body);
    for (Region.Loop loop : places.loops()) {
      List<Window> windows =
          Accesses.byMemory(loop.body(), shared).values().stream()
              .flatMap(accesses -> Window.find(loop, accesses, dependences).stream())
              .filter(
                  window ->
                      window.forwardingDistance().isEmpty()
                          || !Accesses.wish(
                                  Mechanism.PROMOTE, window.served(), places, function, tuning)
                              .isForbidden())
              .toList();
      double trips = PortLoad.trips(loop, tuning, dependences);
      List<Window> saving =
          windows.stream()
              .filter(
                  window ->
                      trips * window.spared().size() > 2 * window.length()
                          && !window.memory().partition().isSplit())
              .toList();
      Set<Memory> relieved =
          saving.isEmpty() || !PortLoad.isInnermost(loop.body())
              ? Set.of()
              : new PortLoad(loop, tuning)
                  .relievedBy(saving.stream().flatMap(window -> window.spared().stream()).toList());
      for (Window window : windows) {
        Wishes.Wish wish =
            Accesses.wish(Mechanism.REUSE, window.spared(), places, function, tuning);
        boolean pays =
            saving.contains(window)
                && (relieved.contains(window.memory()) || isBusy.test(loop, window.memory()));
        String remark =
            "a window of "
                + (window.length() + 1)
                + " words of '"
                + window.memory().name()
                + "' slides along in registers, so that each is "
                + (window.writesLate() ? "stored" : "read")
                + " once";
        if ((pays || wish.isForced())
            && tuning.grant(wish, window.cost(), loop.source().location(), remark)) {
          window.build(edits, places);
        }
      }
    }
    return edits.apply();
  }
}
