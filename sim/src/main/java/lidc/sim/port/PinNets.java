package lidc.sim.port;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Port;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;

/**
 * The net of each port of a compiled function. The design has exactly the ports of its {@link
 * PortMap}, and no output follows a handshake input within the cycle.
 */
final class PinNets {
  private final Map<Pin, Integer> nets = new LinkedHashMap<>();

  PinNets(FlatNetlist netlist, PortMap ports) {
    netlist.inputs().forEach(port -> add(port, Pin.Direction.IN));
    netlist.outputs().forEach(port -> add(port, Pin.Direction.OUT));
    if (!nets.keySet().equals(new HashSet<>(ports.pins()))) {
      throw new IllegalArgumentException(
          "the design has the ports " + nets.keySet() + ", not " + ports.pins());
    }
    if (ports.hasCalls()) {
      rejectPathsFrom(PortMap.START_VALID, netlist);
      rejectPathsFrom(PortMap.DONE_READY, netlist);
    }
    ports
        .streams()
        .forEach(
            stream -> rejectPathsFrom(stream.isInput() ? stream.valid() : stream.ready(), netlist));
  }

  int of(Pin pin) {
    return requireNonNull(nets.get(pin));
  }

  private void add(Port port, Pin.Direction direction) {
    nets.put(new Pin(port.name(), direction, port.width()), port.wire());
  }

  private void rejectPathsFrom(Pin input, FlatNetlist netlist) {
    var reached = new BitSet();
    reached.set(of(input));
    for (int net = of(input) + 1; net < netlist.size(); net++) {
      for (int i = 0; !netlist.op(net).isState() && i < netlist.op(net).arity(); i++) {
        if (reached.get(netlist.operand(net, i))) {
          reached.set(net);
        }
      }
    }
    for (Port output : netlist.outputs()) {
      if (reached.get(output.wire())) {
        String path = output.name() + " depends combinationally on " + input.name();
        throw new CheckFailedException(
            Diagnostic.error(Location.NONE, "the circuit breaks its protocol: " + path));
      }
    }
  }
}
