package lidc.cli.pipeline;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Computation;
import lidc.ir.timing.UnitTiming;
import lidc.sim.limit.Speeds;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.unit.OperatorLatencies;

/** The speeds of the bare datapaths that some settings give, without any handshake. */
public final class OperatorSpeeds implements Speeds {
  private final Settings settings;
  private final Datapaths datapaths;
  private final OperatorLatencies latencies;
  private final Map<Computation, List<Integer>> delays = new HashMap<>();

  public OperatorSpeeds(Settings settings) {
    this.settings = settings;
    datapaths = new Datapaths(settings.target(), settings.period());
    latencies = new OperatorLatencies(datapaths, settings.latencies());
  }

  @Override
  public int logicTime() {
    return settings.period() - settings.target().register().overhead();
  }

  @Override
  public int memoryLatency() {
    return settings.memoryLatency();
  }

  @Override
  public int stages(Computation computation) {
    return latencies.stages(computation);
  }

  @Override
  public List<Integer> delays(Computation computation) {
    return delays.computeIfAbsent(computation, this::measure);
  }

  /** The stages of an operator, or else the part of a cycle that its logic takes. */
  public double cycles(Computation computation) {
    int stages = stages(computation);
    return stages > 0
        ? stages
        : Math.min(1, (double) Collections.max(delays(computation)) / logicTime());
  }

  private List<Integer> measure(Computation computation) {
    UnitTiming timing = UnitTiming.of(datapaths.build(computation, 0), settings.target());
    return IntStream.range(0, computation.operands().size())
        .mapToObj(operand -> timing.delay(Computation.port(operand), Datapaths.RESULT).orElse(0))
        .toList();
  }
}
