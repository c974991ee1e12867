package lidc.cli.output;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import lidc.ir.area.AreaEstimate.Origin;
import lidc.ir.netlist.FlatNetlist.Scope;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.bus.BusModule;

/**
 * What a piece of logic is for. Only datapaths, cores and the units of memory are known by name.
 */
enum AreaKind {
  OPERATORS,
  BUFFERS,
  STEERING,
  HANDSHAKES,
  ORDERING,
  MEMORIES;

  private static final Pattern CORE = Pattern.compile("(.*_)?core");
  private static final Pattern PORT = Pattern.compile("(read|write)_port.*|credits.*|window.*");
  private static final Pattern ACCESS = Pattern.compile("(\\w+_)?(load|store).*");
  private static final Set<Op> SELECTING = Set.of(Op.MUX, Op.AND, Op.OR, Op.NOT);

  /** The kinds of the cells of one instance. */
  record Rule(AreaKind control, AreaKind selecting, AreaKind storing, AreaKind computing) {
    private static Rule all(AreaKind kind) {
      return new Rule(kind, kind, kind, kind);
    }

    /** {@code path} has the instance last, after all that are around it. */
    static Rule of(List<Scope> path) {
      NetModule module = path.get(path.size() - 1).module();
      if (path.size() > 1 && path.get(1).name().equals(BusModule.KERNEL)) {
        return of(path.subList(1, path.size()));
      } else if (path.size() == 1) {
        return new Rule(HANDSHAKES, STEERING, BUFFERS, OPERATORS);
      } else if (path.stream().skip(1).anyMatch(Rule::computes)) {
        return all(OPERATORS);
      } else if (PORT.matcher(module.name()).matches()) {
        return all(ORDERING);
      } else if (ACCESS.matcher(module.name()).matches()) {
        return new Rule(ORDERING, BUFFERS, BUFFERS, ORDERING);
      }
      boolean stores =
          !module.rams().isEmpty()
              || module.cells().stream().anyMatch(cell -> cell.op().isState() && cell.width() > 1);
      return stores && module.instances().isEmpty()
          ? new Rule(HANDSHAKES, BUFFERS, BUFFERS, BUFFERS)
          : new Rule(HANDSHAKES, STEERING, BUFFERS, OPERATORS);
    }

    /** Whether it is an operator's datapath, or the core of a system's block. */
    private static boolean computes(Scope scope) {
      return CORE.matcher(scope.name()).matches()
          || scope.module().outputs().stream()
              .anyMatch(port -> port.name().equals(Datapaths.RESULT));
    }

    AreaKind kindOf(Origin origin) {
      Op op = origin.cell().op();
      if (op == Op.READ_REGISTERED) {
        return MEMORIES;
      } else if (origin.isControl() || op == Op.INPUT) {
        return control;
      } else if (op == Op.REGISTER || op == Op.READ) {
        return storing;
      }
      return SELECTING.contains(op) ? selecting : computing;
    }
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
