package lidc.verilog.core;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Signature;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.StreamPort;

/**
 * The stream ports of a C function, in the order of its parameters, and with {@code result} as the
 * first output. A scalar has rate 1, and an array its size.
 */
public final class FunctionPorts {
  public static final int HIGHEST_RATE = 1024;

  private final Map<Signature.Origin, StreamPort> ports = new HashMap<>();
  private final Set<Signature.Origin> inputs = new LinkedHashSet<>();
  private final Set<Signature.Origin> outputs = new LinkedHashSet<>();
  private final Function top;
  private final Diagnostics diagnostics;

  /** Rejects a function whose signature has no meaning as streams. */
  public FunctionPorts(Signature signature, Function top, Diagnostics diagnostics) {
    this.top = top;
    this.diagnostics = diagnostics;
    signature.inputs().forEach(scalar -> add(scalar, inputs));
    signature.outputs().forEach(scalar -> add(scalar, outputs));
    signature.arrays().stream().filter(array -> array.read() || array.written()).forEach(this::add);
    var names = new HashSet<String>();
    for (StreamPort output : outputs()) {
      if (!names.add(output.name())) {
        diagnostics.error(
            output.location(), "the return value is the output 'result'; rename this parameter");
      }
    }
    diagnostics.stopIfErrors();
  }

  public List<StreamPort> inputs() {
    return ordered(inputs);
  }

  public List<StreamPort> outputs() {
    return ordered(outputs);
  }

  StreamPort of(Signature.Origin origin) {
    return requireNonNull(ports.get(origin));
  }

  private List<StreamPort> ordered(Set<Signature.Origin> origins) {
    return origins.stream()
        .sorted(Comparator.comparingInt(FunctionPorts::position))
        .map(this::of)
        .toList();
  }

  private static int position(Signature.Origin origin) {
    if (origin instanceof Signature.FromParameter parameter) {
      return parameter.index();
    }
    return origin instanceof Signature.FromResult ? -1 : Integer.MAX_VALUE;
  }

  private void add(Signature.Scalar scalar, Set<Signature.Origin> side) {
    Location at = location(scalar.origin());
    if (scalar.origin() instanceof Signature.FromStatus) {
      diagnostics.report(
          Diagnostic.error(
                  at, "'" + top.name() + "' can stop early, and a block has no status port")
              .withNote(at, "the cause is exit, abort, assert or a stack; NDEBUG removes asserts"));
    } else if (scalar.offset() > 0) {
      diagnostics.error(at, "'" + scalar.name() + "' is wider than a token, which has 64 bits");
    } else {
      int width = scalar.type().width();
      ports.put(scalar.origin(), new StreamPort(scalar.name(), width, 1, scalar.signed(), at));
      side.add(scalar.origin());
    }
  }

  private void add(Signature.Array array) {
    Memory memory = array.memory();
    Location at = location(array.origin());
    String name = "'" + memory.name() + "'";
    if (memory.depth() == 0) {
      diagnostics.error(at, name + " needs a size, which is the tokens that one firing moves");
    } else if (memory.depth() > HIGHEST_RATE) {
      diagnostics.error(
          at,
          name + " has " + memory.depth() + " elements; a port's rate is at most " + HIGHEST_RATE);
    } else if (memory.lanes() > 1) {
      diagnostics.error(
          at, "an element of " + name + " is one token, so it needs 1, 2, 4 or 8 bytes");
    } else {
      int rate = (int) memory.depth();
      ports.put(
          array.origin(),
          new StreamPort(memory.name(), memory.width(), rate, array.shape().signed(), at));
      if (array.read()) {
        inputs.add(array.origin());
      }
      if (array.written()) {
        outputs.add(array.origin());
      }
    }
  }

  private Location location(Signature.Origin origin) {
    if (origin instanceof Signature.FromParameter parameter) {
      return top.parameters().get(parameter.index()).location();
    }
    return origin instanceof Signature.FromGlobal global
        ? global.variable().location()
        : top.location();
  }
}
