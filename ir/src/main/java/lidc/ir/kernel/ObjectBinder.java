package lidc.ir.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.Access;
import lidc.ir.pointer.PointerParts;
import lidc.ir.pointer.Stride;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;
import org.jspecify.annotations.Nullable;

/**
 * Gives each object its place in hardware, and so makes the signature. What travels with start or
 * done is an inner object that is filled at entry and read before the return. The old pointers are
 * left dead, and the new locals ready for promotion.
 */
final class ObjectBinder {
  private static final long MOST_OUTSIDE_ELEMENTS = Integer.MAX_VALUE;

  private final Inliner.Result inlined;
  private final Function body;
  private final ObjectUses uses;
  private final PortRequests ports;
  private final PartitionRequests partitions;
  private final Map<Variable, Signature.Array> streams;
  private final Diagnostics diagnostics;
  private final Refusals refusals;
  private final Binding binding;
  private final Set<Variable> bound = new HashSet<>();
  private final List<Signature.Scalar> inputs = new ArrayList<>();
  private final List<Signature.Scalar> outputs = new ArrayList<>();
  private final List<Signature.Array> arrays = new ArrayList<>();

  /** Null if the function never returns. */
  private final @Nullable Instruction end;

  ObjectBinder(
      Inliner.Result inlined,
      ObjectUses uses,
      PortRequests ports,
      PartitionRequests partitions,
      PointerParts parts,
      Map<Variable, Signature.Array> streams,
      Diagnostics diagnostics) {
    this.inlined = inlined;
    this.streams = streams;
    this.diagnostics = diagnostics;
    this.uses = uses;
    this.ports = ports;
    this.partitions = partitions;
    refusals = new Refusals(diagnostics);
    body = inlined.body();
    binding = new Binding(inlined, parts);
    end = body.firstReturn().orElse(null);
  }

  /** Binds all objects. {@code status} says why a call ended, if it can end early. */
  Kernel bind(Optional<Variable> status, Optional<Memory> console) {
    Function top = inlined.top();
    if (!top.returnType().isVoid() && !returnsStruct(top)) {
      outputs.add(
          new Signature.Scalar(
              "result",
              top.returnType(),
              top.has(Function.Trait.SIGNED_RESULT),
              Signature.Passing.VALUE,
              new Signature.FromResult()));
    }
    for (int i = 0; i < top.parameters().size(); i++) {
      Variable object = inlined.parameters().get(i);
      var origin = new Signature.FromParameter(i);
      if (object.name().equals(Function.RESULT_PARAMETER)) {
        output(object, "result", Signature.Passing.VALUE, origin);
      } else if (object.shape().form() == Shape.Form.SINGLE) {
        input(object, Signature.Passing.VALUE, origin);
      } else {
        bindOutside(object, origin);
      }
    }
    ports.globals().forEach(global -> bindOutside(global, new Signature.FromGlobal(global)));
    status.ifPresent(
        object -> output(object, "status", Signature.Passing.VALUE, new Signature.FromStatus()));
    uses.objects().stream().filter(object -> !bound.contains(object)).forEach(this::bindInside);
    console.ifPresent(binding::add);
    body.setResultTypes(outputs.stream().map(Signature.Scalar::type).toList());
    var signature = new Signature(top.name(), inputs, outputs, arrays);
    ports.freeRunning().ifPresent(pragma -> checkFreeRunning(pragma, console.isPresent()));
    return new Kernel(
        ports.freeRunning().isPresent() ? signature.with(Signature.Calls.FREE_RUNNING) : signature,
        body,
        binding.finish(),
        inlined.shared());
  }

  /** Without start and done, nothing says to which call anything but a token belongs. */
  private void checkFreeRunning(Pragma pragma, boolean prints) {
    Stream.of(
            Stream.concat(inputs.stream(), outputs.stream())
                .map(scalar -> "has the port '" + scalar.name() + "'"),
            arrays.stream()
                .map(Signature.Array::memory)
                .filter(memory -> !memory.isStream())
                .map(memory -> "has the array '" + memory.name() + "'"),
            Stream.of("prints").filter(unused -> prints),
            Stream.of("has none").filter(unused -> arrays.isEmpty()))
        .flatMap(faults -> faults)
        .findFirst()
        .ifPresent(
            fault ->
                diagnostics.error(
                    pragma.location(),
                    "a free-running function meets the outside only through streams, but this one "
                        + fault));
  }

  private static boolean returnsStruct(Function top) {
    return top.parameters().stream()
        .anyMatch(parameter -> parameter.name().equals(Function.RESULT_PARAMETER));
  }

  private void bindOutside(Variable object, Signature.Origin origin) {
    Shape shape = ports.shapeOf(object);
    List<Access> accesses = uses.accesses(object);
    Optional<Pragma> streaming = ports.streaming(object);
    if (streams.containsKey(object)) {
      bindQueue(object, requireNonNull(streams.get(object)));
    } else if (streaming.isPresent()) {
      StreamedArray.bind(binding, object, shape, streaming.get(), accesses, origin, diagnostics)
          .ifPresent(arrays::add);
      bound.add(object);
    } else if (!accesses.isEmpty() && uses.isPlainScalar(object)) {
      boolean written = uses.isWritten(object);
      if (uses.needsOldValue(object)) {
        input(object, Signature.Passing.REFERENCE, origin);
      }
      if (written) {
        output(object, object.name(), Signature.Passing.REFERENCE, origin);
      }
    } else if (shape.count() > MOST_OUTSIDE_ELEMENTS && !accesses.isEmpty()) {
      refusals.tooLarge(
          accesses.get(0).instruction(), object, shape.count(), MOST_OUTSIDE_ELEMENTS, true);
    } else if (!accesses.isEmpty()
        || (shape.form() != Shape.Form.SINGLE
            && (shape.element().isInteger() || shape.element().isFloat()))) {
      Signature.Array array = new OuterArray(binding, object, shape).bind(accesses, origin);
      partitions.describe(object, shape, List.of(array.memory()));
      arrays.add(array);
      bound.add(object);
    }
  }

  private void bindQueue(Variable object, Signature.Array stream) {
    for (Access access : uses.accesses(object)) {
      diagnostics.error(
          access.instruction().location(),
          "the stream '" + object.name() + "' can be used only through lidc_read and lidc_write");
    }
    binding.add(stream.memory());
    arrays.add(stream);
    bound.add(object);
  }

  private void bindInside(Variable object) {
    var inner = new InnerObject(binding, object, uses.accesses(object));
    if (inner.rows() > InnerObject.MOST_ROWS) {
      refusals.tooLarge(
          uses.accesses(object).get(0).instruction(),
          object,
          inner.rows(),
          InnerObject.MOST_ROWS,
          false);
    } else {
      partitions.describe(object, object.shape(), inner.bind());
    }
  }

  private void input(Variable object, Signature.Passing passing, Signature.Origin origin) {
    Builder entry = Builder.atStart(body.entry(), object.location());
    for (Signature.Scalar word : words(object, object.name(), passing, origin)) {
      inputs.add(word);
      Parameter parameter =
          body.addParameter(
              word.name(),
              word.type(),
              Shape.scalar(word.type(), word.signed()),
              object.location());
      uses.add(
          new Access(
              body,
              entry.store(new Address(object), parameter),
              object,
              Stride.exactly(word.offset())));
    }
  }

  private void output(
      Variable object, String name, Signature.Passing passing, Signature.Origin origin) {
    for (Signature.Scalar word : words(object, name, passing, origin)) {
      outputs.add(word);
      if (end != null) {
        Instruction load = Builder.before(end).load(word.type(), new Address(object));
        end.addOperand(load);
        uses.add(new Access(body, load, object, Stride.exactly(word.offset())));
      }
    }
  }

  private List<Signature.Scalar> words(
      Variable object, String name, Signature.Passing passing, Signature.Origin origin) {
    binding.passesWithCall(object);
    Shape shape = object.shape();
    if (!shape.element().isVoid()) {
      return List.of(new Signature.Scalar(name, shape.element(), shape.signed(), passing, origin));
    }
    return IntStream.iterate(
            0, offset -> offset < shape.elementBytes(), offset -> offset + Long.BYTES)
        .mapToObj(
            offset ->
                new Signature.Scalar(
                    name,
                    Words.ofBytes(Math.min(Long.BYTES, shape.elementBytes() - offset)),
                    false,
                    passing,
                    origin,
                    offset))
        .toList();
  }
}
