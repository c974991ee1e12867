package lidc.ir.tune.registers;

import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/** Hands a stored word in a register to the later iteration that reads it. */
public final class ForwardStores implements TuningPass {
  /** From further back, a word has the time to go through memory. */
  private static final int MOST_DISTANCE = 4;

  @Override
  public String name() {
    return "forward-stores";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    Region body = Regions.of(function);
    var dependences = new Dependences(function, body);
    var edits = new Edits(function, body);
    List<Memory> shared = Accesses.sharedMemories(body);
    for (Region.Loop loop : dependences.places().loops()) {
      for (List<Instruction> accesses : Accesses.byMemory(loop.body(), shared).values()) {
        for (Window window :
            accesses.stream().anyMatch(Accesses::isWrite)
                ? Window.find(loop, accesses, dependences)
                : List.<Window>of()) {
          window
              .forwardingDistance()
              .ifPresent(
                  distance -> {
                    Wishes.Wish wish =
                        Accesses.wish(
                            Mechanism.PROMOTE,
                            window.served(),
                            dependences.places(),
                            function,
                            tuning);
                    boolean pays =
                        distance <= MOST_DISTANCE
                            && PortLoad.trips(loop, tuning, dependences) > window.length();
                    String remark =
                        "what is stored in '"
                            + window.memory().name()
                            + "' is forwarded to the read "
                            + (distance == 1
                                ? "in the next iteration"
                                : distance + " iterations later");
                    if ((pays || wish.isForced())
                        && tuning.grant(wish, window.cost(), loop.source().location(), remark)) {
                      window.build(edits, dependences.places());
                    }
                  });
        }
      }
    }
    return edits.apply();
  }
}
