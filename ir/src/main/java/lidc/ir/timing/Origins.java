package lidc.ir.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.FlatNetlist.Scope;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.source.Location;

/** Where each net of a flat netlist comes from: which unit, made for what source, on what clock. */
final class Origins {
  /**
   * What all nets of one instance share.
   *
   * @param unit the path of the innermost instance that has a location, or else of the outermost
   *     one; empty for the top module's own logic
   * @param clock the top module's input that clocks it; empty for the implicit clock
   */
  record Origin(String unit, Location location, String clock) {}

  private final FlatNetlist netlist;
  private final Origin[] ofNets;
  private final List<Origin> ofRams = new ArrayList<>();
  private final Map<Integer, String> inputNames = new HashMap<>();

  Origins(FlatNetlist netlist) {
    this.netlist = netlist;
    ofNets = new Origin[netlist.size()];
    netlist.inputs().forEach(port -> inputNames.put(port.wire(), port.name()));
    var top = new Origin("", Location.NONE, "");
    Arrays.fill(ofNets, top);
    Iterator<Scope> scopes = netlist.scopes().iterator();
    visit(scopes.next(), top, scopes);
  }

  Origin ofNet(int net) {
    return ofNets[net];
  }

  /** By its index in {@link FlatNetlist#rams}. */
  Origin ofRam(int ram) {
    return ofRams.get(ram);
  }

  /** Scopes and RAMs both come in the order of this walk. */
  private void visit(Scope scope, Origin origin, Iterator<Scope> following) {
    NetModule module = scope.module();
    for (int wire = 0; wire < module.cells().size(); wire++) {
      Op op = module.cell(wire).op();
      if (op != Op.INPUT && op == netlist.op(scope.net(wire))) {
        ofNets[scope.net(wire)] = origin;
      }
    }
    module.rams().forEach(ram -> ofRams.add(origin));
    for (Instance instance : module.instances()) {
      Scope inner = following.next();
      boolean isLocated = instance.location().isKnown();
      visit(
          inner,
          new Origin(
              isLocated || origin.unit.isEmpty() ? scope.path() + instance.name() : origin.unit,
              isLocated ? instance.location() : origin.location,
              instance.hasOwnClock()
                  ? inputNames.getOrDefault(scope.net(instance.clock()), origin.clock)
                  : origin.clock),
          following);
    }
  }
}
