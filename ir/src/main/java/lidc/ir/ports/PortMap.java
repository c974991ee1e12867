package lidc.ir.ports;

import static java.util.Collections.nCopies;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Signature;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.PortSlice;
import lidc.ir.netlist.VerilogNames;
import lidc.ir.ports.ArrayPins.Access;
import lidc.ir.ports.Pin.Direction;

/**
 * The name and ports of a compiled function's module. All names are legal and distinct, so the
 * printer keeps them. Clock and reset are implicit, as in the netlist.
 */
public final class PortMap {
  public static final Pin START_VALID = new Pin("start_valid", Direction.IN, 1);
  public static final Pin START_READY = new Pin("start_ready", Direction.OUT, 1);
  public static final Pin DONE_VALID = new Pin("done_valid", Direction.OUT, 1);
  public static final Pin DONE_READY = new Pin("done_ready", Direction.IN, 1);

  private static final List<String> IMPLICIT = List.of("clk", "rst", "rst_n");

  private final Signature signature;
  private final String moduleName;
  private final List<Pin> arguments;
  private final List<Pin> results;
  private final List<ArrayPins> arrays;
  private final List<StreamPins> streams;

  private PortMap(Signature signature, String wantedName) {
    this.signature = signature;
    var names = new Namespace();
    IMPLICIT.forEach(names::claim);
    Stream.of(START_VALID, START_READY, DONE_VALID, DONE_READY)
        .forEach(pin -> names.claim(pin.name()));
    arguments = scalars(names, signature.inputs(), Direction.IN);
    results = scalars(names, signature.outputs(), Direction.OUT);
    arrays =
        signature.arrays().stream()
            .filter(array -> !array.memory().isStream())
            .map(array -> array(names, array))
            .toList();
    streams =
        signature.arrays().stream()
            .filter(array -> array.memory().isStream())
            .map(array -> stream(names, array))
            .toList();
    moduleName = names.claimWithUnderscores(VerilogNames.legal(wantedName));
  }

  /** The ports of a module that has the function's name. */
  public static PortMap of(Signature signature) {
    return new PortMap(signature, signature.name());
  }

  public static PortMap of(Signature signature, String moduleName) {
    return new PortMap(signature, moduleName);
  }

  public Signature signature() {
    return signature;
  }

  public String moduleName() {
    return moduleName;
  }

  /** A pin for each input of the signature. */
  public List<Pin> arguments() {
    return arguments;
  }

  /** A pin for each output of the signature. */
  public List<Pin> results() {
    return results;
  }

  /** The ports of each array of the signature that is no stream. */
  public List<ArrayPins> arrays() {
    return arrays;
  }

  public List<StreamPins> streams() {
    return streams;
  }

  /** Whether the module has the ports of start and done. */
  public boolean hasCalls() {
    return signature.calls() != Signature.Calls.FREE_RUNNING;
  }

  /** The place of a memory among the signature's arrays, streams included. */
  public int positionOf(Memory memory) {
    return signature.arrays().stream().map(Signature.Array::memory).toList().indexOf(memory);
  }

  /** The ports of one outside memory. */
  public ArrayPins array(Memory memory) {
    return arrays.stream()
        .filter(array -> array.memory().equals(memory))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(memory + " has no ports"));
  }

  /** Every pin but clock and reset, in the order of the module's header. */
  public List<Pin> pins() {
    List<Pin> all = new ArrayList<>(hasCalls() ? List.of(START_VALID, START_READY) : List.of());
    all.addAll(arguments);
    all.addAll(hasCalls() ? List.of(DONE_VALID, DONE_READY) : List.of());
    all.addAll(results);
    arrays.forEach(array -> array.accesses().forEach(access -> all.addAll(access.pins())));
    streams.forEach(stream -> all.addAll(stream.pins()));
    return List.copyOf(all);
  }

  /** The ports as Verilog has them, each with its pins, lowest first. */
  public Map<Pin, List<Pin>> wholePorts() {
    Map<String, List<Pin>> slices =
        pins().stream()
            .collect(groupingBy(pin -> pin.slice().port(), LinkedHashMap::new, toList()));
    var ports = new LinkedHashMap<Pin, List<Pin>>();
    slices.forEach(
        (name, pins) -> {
          Pin last = pins.get(pins.size() - 1);
          ports.put(new Pin(name, last.direction(), last.slice().end()), pins);
        });
    return ports;
  }

  public Pinout pinout() {
    var guards = new HashMap<Pin, Pin>();
    arguments.forEach(pin -> guards.put(pin, START_VALID));
    results.forEach(pin -> guards.put(pin, DONE_VALID));
    for (ArrayPins array : arrays) {
      for (Access access : array.accesses()) {
        access.pins().stream()
            .filter(pin -> !pin.isInput() && !pin.equals(access.enable()))
            .forEach(pin -> guards.put(pin, access.enable()));
      }
    }
    streams.forEach(stream -> stream.payload().forEach(pin -> guards.put(pin, stream.valid())));
    return new Pinout(moduleName, List.of(), pins(), guards, Map.of());
  }

  /** The read and write enables of all arrays. */
  public List<Pin> enables() {
    return arrays.stream().flatMap(array -> array.accesses().stream()).map(Access::enable).toList();
  }

  private static List<Pin> scalars(
      Namespace names, List<Signature.Scalar> words, Direction direction) {
    var pins = new ArrayList<Pin>();
    var widths = new ArrayList<Integer>();
    for (int i = 0; i < words.size(); i++) {
      Signature.Scalar word = words.get(i);
      widths.add(word.type().width());
      if (i + 1 == words.size() || words.get(i + 1).offset() == 0) {
        pins.addAll(port(names, nameOf(word, direction), direction, widths));
        widths.clear();
      }
    }
    return List.copyOf(pins);
  }

  private static String nameOf(Signature.Scalar word, Direction direction) {
    if (direction == Direction.IN) {
      return "arg_" + word.name();
    }
    if (word.origin() instanceof Signature.FromStatus) {
      return "status";
    }
    return word.passing() == Signature.Passing.VALUE ? "result" : "out_" + word.name();
  }

  private static ArrayPins array(Namespace names, Signature.Array array) {
    return new ArrayPins(
        array.memory(),
        array.read() ? Optional.of(access(names, array, false)) : Optional.empty(),
        array.written() ? Optional.of(access(names, array, true)) : Optional.empty());
  }

  private static StreamPins stream(Namespace names, Signature.Array array) {
    Memory memory = array.memory();
    Direction forward = array.written() ? Direction.OUT : Direction.IN;
    return new StreamPins(
        memory,
        pin(names, memory.name() + "_tvalid", forward, 1),
        pin(names, memory.name() + "_tready", array.written() ? Direction.IN : Direction.OUT, 1),
        pin(names, memory.name() + "_tdata", forward, memory.dataWidth()),
        memory.hasLast()
            ? Optional.of(pin(names, memory.name() + "_tlast", forward, 1))
            : Optional.empty());
  }

  private static Access access(Namespace names, Signature.Array array, boolean writes) {
    Memory memory = array.memory();
    String stem = memory.name() + (writes ? "_w" : "_r");
    int lanes = memory.lanes();
    return new Access(
        pin(names, stem + "en", Direction.OUT, 1),
        pin(names, stem + "addr", Direction.OUT, memory.elementAddressWidth()),
        port(
            names,
            stem + "data",
            writes ? Direction.OUT : Direction.IN,
            nCopies(lanes, memory.width())),
        writes && array.partial()
            ? port(names, stem + "strb", Direction.OUT, nCopies(lanes, memory.strobeWidth()))
            : List.of());
  }

  /** One port, as a pin of each of these widths. */
  private static List<Pin> port(
      Namespace names, String wanted, Direction direction, List<Integer> widths) {
    Pin first = pin(names, wanted, direction, widths.get(0));
    if (widths.size() == 1) {
      return List.of(first);
    }
    var pins = new ArrayList<Pin>();
    int low = 0;
    for (int width : widths) {
      pins.add(new Pin(new PortSlice(first.name(), low, width).name(), direction, width));
      low += width;
    }
    return List.copyOf(pins);
  }

  private static Pin pin(Namespace names, String wanted, Direction direction, int width) {
    return new Pin(names.claimWithUnderscores(VerilogNames.legal(wanted)), direction, width);
  }
}
