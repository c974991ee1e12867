package lidc.cli.pipeline;

import java.util.HashMap;
import java.util.Map;
import lidc.analysis.control.OperatorCosts;
import lidc.ir.area.AreaEstimate;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Area;
import lidc.ir.target.Target;
import lidc.verilog.unit.OperatorLatencies;
import lidc.verilog.unit.UnitLibrary;

/** The stages and the estimated area of bare datapaths. */
final class OperatorAreas implements OperatorCosts {
  /**
   * What a DSP block is worth; a device has several hundred LUTs for each, but most designs leave
   * blocks over.
   */
  private static final double LUTS_FOR_A_DSP = 12;

  private final UnitLibrary library;
  private final OperatorLatencies latencies;
  private final Target target;
  private final Map<NetModule, Double> areas = new HashMap<>();

  OperatorAreas(UnitLibrary library, OperatorLatencies latencies, Target target) {
    this.library = library;
    this.latencies = latencies;
    this.target = target;
  }

  @Override
  public int stages(Computation computation) {
    return latencies.stages(computation);
  }

  @Override
  public double area(Computation computation, int stages) {
    return computation.isWiring() ? 0 : area(library.datapath(computation, stages));
  }

  @Override
  public double area(Unit unit) {
    return area(library.schematic(unit).module());
  }

  private double area(NetModule module) {
    return areas.computeIfAbsent(
        module,
        unused -> {
          Area area = AreaEstimate.of(module, target).total();
          return (double) area.luts() + LUTS_FOR_A_DSP * (double) area.dsps();
        });
  }
}
