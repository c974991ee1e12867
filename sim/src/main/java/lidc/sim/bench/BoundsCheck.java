package lidc.sim.bench;

import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.sim.call.CheckFailedException;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.Interpreter;
import lidc.sim.libc.CRuntime;
import lidc.sim.libc.Console;
import lidc.sim.libc.ProgramExit;

/**
 * Runs a function's source on what its ports were given, to see whether it leaves an object. The
 * optimiser assumes that it does not, so two builds may differ there and both be right.
 */
public final class BoundsCheck {
  private static final long MOST_STEPS = 50_000_000;

  /**
   * What a call starts with.
   *
   * @param arguments by the name of their pins
   * @param arrays by name: the elements' lowest 64 bits, then any further 64, and so on
   */
  public record Call(Map<String, Long> arguments, Map<String, List<long[]>> arrays) {}

  private final Function top;
  private final PortMap ports;
  private final Interpreter interpreter;
  private final Map<Signature.Origin, Long> objects = new HashMap<>();

  private BoundsCheck(Function top, PortMap ports, Interpreter interpreter) {
    this.top = top;
    this.ports = ports;
    this.interpreter = interpreter;
  }

  /** The first such access. It finds none in a function with streams or banks at its ports. */
  public static Optional<Diagnostic> firstStray(
      Program program, Function top, PortMap ports, List<Call> calls) {
    if (!ports.streams().isEmpty()
        || ports.signature().arrays().stream().anyMatch(array -> array.bank() != null)) {
      return Optional.empty();
    }
    var nowhere = Console.writingTo(OutputStream.nullOutputStream());
    try (var runtime = new CRuntime(program, nowhere, new Diagnostics())) {
      Interpreter interpreter = runtime.interpreter();
      interpreter.stepLimit().allow(MOST_STEPS);
      try {
        calls.forEach(new BoundsCheck(top, ports, interpreter)::run);
      } catch (CheckFailedException | ProgramExit stopped) {
        return interpreter.memory().firstStray();
      }
      return interpreter.memory().firstStray();
    }
  }

  private void run(Call call) {
    Signature signature = ports.signature();
    long[] arguments = new long[top.parameters().size()];
    for (Signature.Array array : signature.arrays()) {
      fill(array, call.arrays().getOrDefault(array.memory().name(), List.of()));
    }
    for (int i = 0; i < signature.inputs().size(); i++) {
      Signature.Scalar input = signature.inputs().get(i);
      long value = call.arguments().getOrDefault(ports.arguments().get(i).name(), 0L);
      if (input.origin() instanceof Signature.FromParameter parameter
          && !top.parameters().get(parameter.index()).type().isPointer()) {
        arguments[parameter.index()] = value;
      } else {
        store(objectOf(input), input.offset(), input.type().bytes(), value);
      }
    }
    signature.outputs().stream()
        .filter(output -> output.origin() instanceof Signature.FromParameter)
        .forEach(this::objectOf);
    objects.forEach(
        (origin, pointer) -> {
          if (origin instanceof Signature.FromParameter parameter) {
            arguments[parameter.index()] = pointer;
          }
        });
    interpreter.call(top, arguments);
  }

  private void fill(Signature.Array array, List<long[]> fields) {
    long given = fields.isEmpty() ? 0 : fields.get(0).length;
    long count = array.memory().depth() == 0 ? given : array.shape().count();
    int bytes = array.shape().elementBytes();
    long object = objectOf(array.origin(), array.memory().name(), count * bytes);
    for (int field = 0; field < fields.size(); field++) {
      int low = field * Long.BYTES;
      for (int i = 0; i < Math.min(count, given); i++) {
        store(object, i * bytes + low, Math.min(Long.BYTES, bytes - low), fields.get(field)[i]);
      }
    }
  }

  private long objectOf(Signature.Scalar word) {
    return objectOf(word.origin(), word.name(), word.offset() + word.type().bytes());
  }

  private long objectOf(Signature.Origin origin, String name, long size) {
    AddressSpace memory = interpreter.memory();
    long pointer =
        objects.computeIfAbsent(
            origin,
            first ->
                origin instanceof Signature.FromGlobal global
                    ? interpreter.addressOf(global.variable())
                    : memory.allocate(0, Layout.unsized("'" + name + "'"), top.location()));
    memory.grow(pointer, (int) Math.min(size, AddressSpace.CAPACITY));
    return pointer;
  }

  private void store(long object, int offset, int bytes, long value) {
    interpreter.memory().store(object + offset, bytes, value, top.location());
  }
}
