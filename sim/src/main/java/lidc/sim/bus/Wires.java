package lidc.sim.bus;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import lidc.ir.bus.BusMap;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Port;
import lidc.ir.ports.Pin;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;
import lidc.sim.port.RunSettings;
import org.jspecify.annotations.Nullable;

/**
 * The pins of a running design, and the models' ends of its channels. In each cycle the models
 * drive, then the transfers of the coming edge are seen, then the clock rises.
 */
final class Wires {
  /** The model's end of a channel. */
  interface End {
    void drive();

    /** Says whether the model holds something back that the design could have had. */
    boolean observe();

    /** The design's own valid or ready. */
    Pin control();
  }

  final Simulator simulator;
  final SplittableRandom random;

  private final Map<Pin, Integer> nets = new HashMap<>();
  private final List<End> ends = new ArrayList<>();
  private final double stall;
  private final String protocol;
  private long cycle;
  private @Nullable Writer trace;

  Wires(FlatNetlist netlist, BusMap map, RunSettings settings) {
    random = new SplittableRandom(settings.seed());
    simulator = new Simulator(netlist, random.nextLong());
    stall = settings.stall();
    protocol = map.plan().options().protocol().toString();
    map.pinout().pins().forEach(pin -> nets.put(pin, simulator.net(pin.name())));
    rejectPaths(netlist);
  }

  /** No output may follow an input within the cycle. */
  private void rejectPaths(FlatNetlist netlist) {
    var sources = new HashMap<Integer, String>();
    netlist.inputs().forEach(port -> sources.put(port.wire(), port.name()));
    for (int net = 0; net < netlist.size(); net++) {
      for (int i = 0; !netlist.op(net).isState() && i < netlist.op(net).arity(); i++) {
        String source = sources.get(netlist.operand(net, i));
        if (source != null) {
          sources.put(net, source);
        }
      }
    }
    for (Port output : netlist.outputs()) {
      String source = sources.get(output.wire());
      require(source == null, () -> output.name() + " depends combinationally on " + source);
    }
  }

  int net(Pin pin) {
    return requireNonNull(nets.get(pin));
  }

  long peek(Pin pin) {
    return simulator.peek(net(pin));
  }

  void poke(Pin pin, long value) {
    simulator.poke(net(pin), value);
  }

  void add(End end) {
    ends.add(end);
  }

  List<End> ends() {
    return ends;
  }

  /** Draws whether something waits for one more cycle. */
  boolean stalls() {
    return stall > 0 && random.nextDouble() < stall;
  }

  /** Counted from that of the first reset, which is 0. */
  long cycle() {
    return cycle;
  }

  void clock() {
    simulator.clock();
    cycle++;
  }

  void require(boolean holds, Supplier<String> otherwise) {
    if (!holds) {
      throw new CheckFailedException(
          Diagnostic.error(
              Location.NONE,
              "the circuit breaks the "
                  + protocol
                  + " protocol in cycle "
                  + cycle
                  + ": "
                  + otherwise.get()));
    }
  }

  void traceTo(Writer out) {
    trace = out;
    print("lidc-bus-trace 1\n");
  }

  /** Adds a line to the trace, if there is one. */
  void log(String event, long... numbers) {
    log(
        event,
        () -> Arrays.stream(numbers).mapToObj(number -> " " + hex(number)).collect(joining()));
  }

  void log(String event, Supplier<String> details) {
    if (trace != null) {
      print(cycle + " " + event + details.get() + "\n");
    }
  }

  private void print(String text) {
    try {
      requireNonNull(trace).write(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String hex(long number) {
    return "0x" + Long.toHexString(number);
  }
}
