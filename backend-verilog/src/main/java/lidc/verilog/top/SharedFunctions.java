package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.verilog.unit.Calls;
import lidc.verilog.unit.MemoryPorts;
import lidc.verilog.unit.UnitLibrary;

/** Joins the calls of each shared function to its entry and its exit. Only one is ever active. */
final class SharedFunctions {
  private SharedFunctions() {}

  static void connect(
      ModuleBuilder m, Circuit circuit, Map<Node, Client> instances, UnitLibrary library) {
    var callers = new HashMap<Scope, List<Client>>();
    instances.forEach(
        (node, instance) -> {
          if (node.unit() instanceof Unit.Call call) {
            callers
                .computeIfAbsent(
                    circuit.scopes().get(call.function()), function -> new ArrayList<>())
                .add(instance);
          }
        });
    for (Scope function : circuit.sharedFunctions()) {
      Node entryNode = circuit.entryOf(function);
      List<Integer> widths = ((Unit.Entry) entryNode.unit()).arguments();
      Client entry = requireNonNull(instances.get(entryNode));
      Client exit = requireNonNull(instances.get(circuit.exitOf(function)));
      List<Client> calls = requireNonNull(callers.get(function));
      InstancePorts port =
          m.instance(function.label() + "_calls", library.callPort(calls.size(), widths));
      for (int k = 0; k < calls.size(); k++) {
        Client call = calls.get(k);
        port.connect(MemoryPorts.client(Calls.START_VALID, k), call.output(Calls.START_VALID));
        for (int i = 0; i < widths.size(); i++) {
          port.connect(MemoryPorts.client(Calls.value(i), k), call.output(Calls.value(i)));
        }
        call.connect(Calls.START_READY, entry.output(Calls.START_READY))
            .connect(Calls.DONE_VALID, exit.output(Calls.DONE_VALID));
        call.connect(
            Calls.RETURNED,
            circuit.exitOf(function).inputCount() > 1
                ? exit.output(Calls.value(0))
                : m.constant(0, 0));
      }
      entry
          .connect(Calls.START_VALID, port.output(Calls.START_VALID))
          .connect(Calls.ENDED, exit.output(Calls.ENDED));
      IntStream.range(0, widths.size())
          .forEach(i -> entry.connect(Calls.value(i), port.output(Calls.value(i))));
      exit.connect(Calls.DONE_READY, m.bit(true));
    }
  }
}
