package lidc.sim.limit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.format.Printout;
import lidc.sim.call.KernelRunner;

/**
 * Runs a structured kernel as a circuit with unlimited operators, registers and foresight would,
 * and so finds its {@link Limit}. Calls do not overlap. Its memory grows with the kernel's arrays,
 * and not with the length of the run.
 */
public final class IdealCircuit implements KernelRunner {
  private final Kernel kernel;
  private final Timeline timeline;
  private final StepCounts counts = new StepCounts();
  private final Printout printout = new Printout();
  private final Map<Memory, TimedMemory> memories = new LinkedHashMap<>();
  private final List<PortTraffic> ports = new ArrayList<>();
  private final TimedRegions.Routine body;

  /** For each port, the cycles of the calls whose limit it set. */
  private final Map<PortTraffic, Long> limitedByPort = new LinkedHashMap<>();

  private long limitedByDependences;
  private long cycles;
  private long dependenceCycles;
  private long accessCycles;

  public IdealCircuit(Kernel kernel, Speeds speeds) {
    this.kernel = kernel;
    timeline = new Timeline(speeds.logicTime());
    for (Memory memory : kernel.memories()) {
      var timed = new TimedMemory(memory, timeline, speeds.memoryLatency());
      memories.put(memory, timed);
      if (memory.kind() == Memory.Kind.OUTSIDE || memory.kind() == Memory.Kind.INSIDE) {
        ports.addAll(List.of(timed.reads, timed.writes));
      }
    }
    var regions =
        new TimedRegions(
            new TimedOperations(speeds, timeline, counts, memories, printout), timeline);
    kernel.shared().forEach(regions::translate);
    body = regions.translate(kernel.body());
  }

  @Override
  public Outcome call(long[] inputs, long[][] arrays) {
    for (int i = 0; i < arrays.length; i++) {
      requireNonNull(memories.get(kernel.signature().arrays().get(i).memory())).connect(arrays[i]);
    }
    for (int i = 0; i < inputs.length; i++) {
      body.parameters().get(i).bits = inputs[i] & kernel.body().parameters().get(i).type().mask();
    }
    body.body().run();
    body.results().forEach(result -> timeline.await(result.arrival));
    memories.values().forEach(TimedMemory::flush);
    List<Long> outputs = body.results().stream().map(result -> result.bits).toList();
    return new Outcome(outputs, endCall(), printout.take());
  }

  private long endCall() {
    long byDependences = timeline.endCall();
    long least = byDependences;
    long withAllAccesses = byDependences;
    PortTraffic limiting = null;
    for (PortTraffic port : ports) {
      if (port.leastCycles() > least) {
        least = port.leastCycles();
        limiting = port;
      }
      withAllAccesses = Math.max(withAllAccesses, port.accessCycles());
      port.endCall();
    }
    if (limiting == null) {
      limitedByDependences += least;
    } else {
      limitedByPort.merge(limiting, least, Long::sum);
    }
    counts.endCall();
    cycles += least;
    dependenceCycles += byDependences;
    accessCycles += withAllAccesses;
    return least;
  }

  /** The limit of the calls so far. */
  public Limit limit() {
    return new Limit(
        counts.parallelism(),
        cycles,
        dependenceCycles,
        accessCycles,
        timeline.links(),
        ports.stream().filter(PortTraffic::isUsed).map(PortTraffic::totals).toList(),
        limitedByPort.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .filter(port -> port.getValue() > limitedByDependences)
            .map(port -> port.getKey().totals())
            .orElse(null));
  }
}
