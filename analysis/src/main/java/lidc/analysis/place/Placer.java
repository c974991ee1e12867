package lidc.analysis.place;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lidc.analysis.choice.Prediction;
import lidc.analysis.choice.Workload;
import lidc.analysis.rate.PlannedRate;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.InsertForks;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;

/**
 * Tries allocations on copies of one kernel's circuit.
 *
 * @param unbuffered gives a new copy each time
 */
public record Placer(
    Supplier<Circuit> unbuffered, UnitModel model, Workload workload, KnownIntervals known) {
  /**
   * A circuit with its buffers and forks.
   *
   * @param prediction a quick one, for comparing trials
   */
  public record Trial(
      Allocation allocation,
      Circuit circuit,
      Map<Scope, PlannedRate> plans,
      Prediction prediction) {
    public long slots() {
      return Placer.slots(circuit.nodes());
    }

    public double cycles() {
      return prediction.cycles();
    }
  }

  public static long slots(List<Node> nodes) {
    return nodes.stream()
        .mapToLong(node -> node.unit() instanceof Unit.Buffer buffer ? buffer.slots() : 0)
        .sum();
  }

  public Placer under(Workload other) {
    return new Placer(unbuffered, model, other, known);
  }

  /** The same for another form of the kernel's circuit. */
  public Placer of(Supplier<Circuit> changed) {
    return new Placer(changed, model, workload, known);
  }

  public Trial place(Allocation allocation) {
    Circuit circuit = unbuffered.get();
    Map<Scope, PlannedRate> plans = PlaceBuffers.run(circuit, model, allocation, known);
    InsertForks.run(circuit);
    TrimBuffers.run(circuit, allocation);
    return new Trial(allocation, circuit, plans, predict(circuit));
  }

  Prediction predict(Circuit circuit) {
    return Prediction.of(circuit, workload, Prediction.Effort.QUICK);
  }
}
