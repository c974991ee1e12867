package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.area.AreaEstimate;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Fold;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.Variants;
import lidc.ir.target.Area;
import lidc.ir.target.Target;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.FoldedDatapaths;

/** The folded units of each operation, with areas that are estimated from their netlists. */
public final class OperatorVariants implements Variants {
  private final UnitLibrary library;
  private final Datapaths datapaths;
  private final Target target;
  private final Map<Unit, Area> areas = new HashMap<>();

  public OperatorVariants(UnitLibrary library, Datapaths datapaths, Target target) {
    this.library = library;
    this.datapaths = datapaths;
    this.target = target;
  }

  @Override
  public boolean mayFold(Computation computation) {
    return FoldedDatapaths.applies(computation);
  }

  /** Each fold has the slots that its interval needs; one with a single ring may have only one. */
  @Override
  public List<Unit.Folded> of(Computation computation) {
    List<Unit.Folded> units = new ArrayList<>();
    for (Fold fold : datapaths.folded().folds(computation)) {
      int slots = fold.latency() / fold.interval() + 1;
      units.add(Unit.Folded.of(computation, fold, slots));
      if (slots > 1 && fold.latency() < 4 * fold.interval()) {
        units.add(Unit.Folded.of(computation, fold, 1));
      }
    }
    return units;
  }

  @Override
  public Area area(Unit unit) {
    return areas.computeIfAbsent(
        unit, unused -> AreaEstimate.of(library.schematic(unit).module(), target).total());
  }
}
