package lidc.sim.netlist;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;

/** The assertions of a design, each a register that is high after a failure. */
final class Assertions {
  private record Assertion(int net, String message) {}

  private final List<Assertion> all = new ArrayList<>();

  Assertions(FlatNetlist netlist) {
    for (FlatNetlist.Scope scope : netlist.scopes()) {
      List<Cell> cells = scope.module().cells();
      for (int wire = 0; wire < cells.size(); wire++) {
        if (cells.get(wire).isAssertion()) {
          String place = scope.path().replaceFirst("\\.$", ": ");
          all.add(new Assertion(scope.net(wire), place + cells.get(wire).comment()));
        }
      }
    }
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  void check(Simulator simulator) {
    for (Assertion assertion : all) {
      if (simulator.peek(assertion.net()) != 0) {
        throw new CheckFailedException(Diagnostic.error(Location.NONE, assertion.message()));
      }
    }
  }
}
