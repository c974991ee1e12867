package lidc.verilog.core;

import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Signature;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.ir.system.StreamPort;

/**
 * Gives a compiled function the ports of a {@link Core.Called}. Each of its arrays is a row of
 * registers, which a start fills with the tokens, or with zeros, and which answers in one cycle.
 */
public final class CallWrapper {
  public static final int MEMORY_LATENCY = 1;

  private final ModuleBuilder m;
  private final InstancePorts circuit;
  private final Wire start;

  private CallWrapper(NetModule compiled) {
    m =
        new ModuleBuilder(
            compiled.name() + "_block", "Calls " + compiled.name() + " once for each firing.");
    circuit = m.instance("circuit", compiled);
    start = m.input(Core.START, 1);
  }

  public static NetModule of(NetModule compiled, PortMap pins, FunctionPorts ports) {
    return new CallWrapper(compiled).build(pins, ports);
  }

  private NetModule build(PortMap pins, FunctionPorts ports) {
    circuit.connect(PortMap.START_VALID.name(), start);
    circuit.connect(PortMap.DONE_READY.name(), m.input(Core.RELEASE, 1));
    m.output(Core.CAN_START, output(PortMap.START_READY));
    m.output(Core.DONE, output(PortMap.DONE_VALID));
    Signature signature = pins.signature();
    for (int i = 0; i < signature.inputs().size(); i++) {
      StreamPort port = ports.of(signature.inputs().get(i).origin());
      circuit.connect(pins.arguments().get(i).name(), m.input(Core.input(port, 0), port.width()));
    }
    for (int i = 0; i < signature.outputs().size(); i++) {
      StreamPort port = ports.of(signature.outputs().get(i).origin());
      m.output(Core.output(port, 0), output(pins.results().get(i)));
    }
    for (Signature.Array array : signature.arrays()) {
      if (array.read() || array.written()) {
        addArray(ports.of(array.origin()), pins.array(array.memory()));
      }
    }
    return m.build();
  }

  private void addArray(StreamPort port, ArrayPins pins) {
    List<Register> words =
        IntStream.range(0, port.rate())
            .mapToObj(k -> m.register(port.name() + "_" + k, port.width()))
            .toList();
    var row = new WordArray(words);
    pins.read()
        .ifPresent(
            read -> {
              // The circuit leaves a RAM more time after the edge than before it.
              Register address = m.register(port.name() + "_address", read.address().width());
              address.loadWhen(output(read.enable()), output(read.address()));
              circuit.connect(read.data().get(0).name(), row.read(address));
            });
    pins.write()
        .ifPresent(
            write ->
                row.write(
                    output(write.enable()),
                    output(write.address()),
                    output(write.data().get(0)),
                    write.strobes().stream().findFirst().map(this::output)));
    for (int k = 0; k < port.rate(); k++) {
      Register word = words.get(k);
      Wire first =
          pins.read().isPresent() ? m.input(Core.input(port, k), port.width()) : word.constant(0);
      if (pins.write().isPresent()) {
        word.next(start.mux(first, row.words().get(k)));
        m.output(Core.output(port, k), word);
      } else {
        word.loadWhen(start, first);
      }
    }
  }

  private Wire output(Pin pin) {
    return circuit.output(pin.name());
  }
}
