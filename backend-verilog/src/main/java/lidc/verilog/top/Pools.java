package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.verilog.unit.Accesses;
import lidc.verilog.unit.MemoryPorts;
import lidc.verilog.unit.SharedOperators;

/** Joins the units that share an operator to it. */
final class Pools {
  private Pools() {}

  static void connect(Site site) {
    var pools = new TreeMap<Integer, List<Node>>();
    for (Node node : site.clients.keySet()) {
      if (node.unit() instanceof Unit.Shared shared) {
        pools.computeIfAbsent(shared.pool(), pool -> new ArrayList<>()).add(node);
      }
    }
    pools.values().forEach(users -> connect(site, users));
  }

  private static void connect(Site site, List<Node> users) {
    Node first = users.get(0);
    var unit = (Unit.Shared) first.unit();
    int fixed =
        (int) users.stream().filter(user -> user.scope().control() == Control.STATIC).count();
    InstancePorts pool = site.instance(first, "_shared", site.library.pool(unit, fixed));
    for (int k = 0; k < users.size(); k++) {
      Client client = requireNonNull(site.clients.get(users.get(k)));
      pool.connect(MemoryPorts.client(Accesses.ENABLE, k), client.output(Accesses.ENABLE));
      for (int i = 0; i < unit.computation().operands().size(); i++) {
        pool.connect(
            MemoryPorts.client(SharedOperators.operand(i), k),
            client.output(SharedOperators.operand(i)));
      }
      client
          .connect(Accesses.GRANT, pool.output(MemoryPorts.client(Accesses.GRANT, k)))
          .connect(Accesses.WORD, pool.output(Accesses.WORD));
    }
  }
}
