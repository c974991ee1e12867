package lidc.ir.ports;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Signature;
import lidc.ir.netlist.Namespace;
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

  private PortMap(Signature signature, String wantedName) {
    this.signature = signature;
    var names = new Namespace();
    IMPLICIT.forEach(names::claim);
    Stream.of(START_VALID, START_READY, DONE_VALID, DONE_READY)
        .forEach(pin -> names.claim(pin.name()));
    arguments = signature.inputs().stream().map(input -> argument(names, input)).toList();
    results = signature.outputs().stream().map(output -> result(names, output)).toList();
    arrays = signature.arrays().stream().map(array -> array(names, array)).toList();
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

  /** A port for each input of the signature. */
  public List<Pin> arguments() {
    return arguments;
  }

  /** A port for each output of the signature. */
  public List<Pin> results() {
    return results;
  }

  /** The ports of each array of the signature. */
  public List<ArrayPins> arrays() {
    return arrays;
  }

  /** The ports of one outside memory. */
  public ArrayPins array(Memory memory) {
    return arrays.stream()
        .filter(array -> array.memory().equals(memory))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(memory + " has no ports"));
  }

  /** Every port but clock and reset, in the order of the module's header. */
  public List<Pin> pins() {
    List<Pin> all = new ArrayList<>(List.of(START_VALID, START_READY));
    all.addAll(arguments);
    all.addAll(List.of(DONE_VALID, DONE_READY));
    all.addAll(results);
    arrays.forEach(array -> array.accesses().forEach(access -> all.addAll(access.pins())));
    return List.copyOf(all);
  }

  /** The read and write enables of all arrays. */
  public List<Pin> enables() {
    return arrays.stream().flatMap(array -> array.accesses().stream()).map(Access::enable).toList();
  }

  private static Pin argument(Namespace names, Signature.Scalar input) {
    return pin(names, "arg_" + input.name(), Direction.IN, input.type().width());
  }

  private static Pin result(Namespace names, Signature.Scalar output) {
    String name = output.passing() == Signature.Passing.VALUE ? "result" : "out_" + output.name();
    return pin(names, name, Direction.OUT, output.type().width());
  }

  private static ArrayPins array(Namespace names, Signature.Array array) {
    Memory memory = array.memory();
    return new ArrayPins(
        memory,
        array.read() ? Optional.of(access(names, memory, "_r", Direction.IN)) : Optional.empty(),
        array.written()
            ? Optional.of(access(names, memory, "_w", Direction.OUT))
            : Optional.empty());
  }

  private static Access access(Namespace names, Memory memory, String infix, Direction data) {
    String stem = memory.name() + infix;
    return new Access(
        pin(names, stem + "en", Direction.OUT, 1),
        pin(names, stem + "addr", Direction.OUT, memory.addressWidth()),
        pin(names, stem + "data", data, memory.width()));
  }

  private static Pin pin(Namespace names, String wanted, Direction direction, int width) {
    return new Pin(names.claimWithUnderscores(VerilogNames.legal(wanted)), direction, width);
  }
}
