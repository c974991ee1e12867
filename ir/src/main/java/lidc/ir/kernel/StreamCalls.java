package lidc.ir.kernel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.PointsTo;
import lidc.ir.pointer.Stride;
import lidc.ir.pointer.Targets;
import lidc.ir.source.Diagnostics;

/** Replaces the calls of {@code lidc/stream.h} by accesses of a stream for each parameter. */
final class StreamCalls {
  private static final String POP = "__lidc_pop";
  private static final String LAST = "__lidc_last";
  private static final String PUSH = "__lidc_push";
  private static final String PUSH_LAST = "__lidc_push_last";
  private static final String SIZE = "__lidc_size";
  private static final Set<String> ALL = Set.of(POP, LAST, PUSH, PUSH_LAST, SIZE);

  private final Inliner.Result inlined;
  private final Diagnostics diagnostics;
  private final Map<Variable, Signature.Array> streams = new LinkedHashMap<>();

  private StreamCalls(Inliner.Result inlined, Diagnostics diagnostics) {
    this.inlined = inlined;
    this.diagnostics = diagnostics;
  }

  /** Gives the port of each parameter that is a stream. A call that is refused is removed. */
  static Map<Variable, Signature.Array> expand(Inliner.Result inlined, Diagnostics diagnostics) {
    List<Instruction> calls =
        inlined.bodies().stream()
            .flatMap(body -> body.instructions().stream())
            .filter(
                call ->
                    call.opcode() == Opcode.CALL
                        && !call.callee().isDefined()
                        && ALL.contains(call.callee().name()))
            .toList();
    if (calls.isEmpty()) {
      return Map.of();
    }
    var expander = new StreamCalls(inlined, diagnostics);
    var pointsTo = new PointsTo(inlined.bodies());
    var byStream = new LinkedHashMap<Variable, List<Instruction>>();
    for (Instruction call : calls) {
      expander
          .streamOf(call, pointsTo)
          .ifPresent(
              object -> byStream.computeIfAbsent(object, unused -> new ArrayList<>()).add(call));
    }
    byStream.forEach(expander::bind);
    calls.stream()
        .filter(Instruction::isPlaced)
        .forEach(call -> call.replaceWith(new Undefined(call.type())));
    return expander.streams;
  }

  private Optional<Variable> streamOf(Instruction call, PointsTo pointsTo) {
    if (is(call, SIZE)) {
      diagnostics.error(
          call.location(),
          "a circuit cannot ask how many tokens wait, since its results would depend on timing; pass a count, or use lidc_last");
      return Optional.empty();
    }
    Targets targets = pointsTo.of(argument(call, 0));
    List<Variable> objects = targets.objects();
    if (objects.size() != 1 || targets.opaque()) {
      diagnostics.error(
          call.location(),
          "each stream has ports of its own, so it must be known which one this is; use an 'if' with a call for each");
      return Optional.empty();
    }
    Variable object = objects.get(0);
    if (!inlined.parameters().contains(object)
        || object.shape().form() != Shape.Form.POINTER
        || !targets.strideIn(object).equals(Stride.exactly(0))) {
      diagnostics.error(
          call.location(),
          "a stream in a circuit must be a parameter of the top function, as a pointer to one stream");
      return Optional.empty();
    }
    return Optional.of(object);
  }

  private void bind(Variable object, List<Instruction> calls) {
    Instruction first = calls.get(0);
    int width = (int) ((Constant) argument(first, 1)).bits() * Byte.SIZE;
    long kind = ((Constant) argument(first, 2)).bits();
    boolean isOutput = writes(first);
    Optional<Instruction> other =
        calls.stream().filter(call -> writes(call) != isOutput).findFirst();
    Optional<Instruction> marked =
        calls.stream().filter(call -> is(call, LAST) || is(call, PUSH_LAST)).findFirst();
    if (other.isPresent()) {
      diagnostics.error(
          other.get().location(),
          "the stream '" + object.name() + "' is both read and written; its ports go one way only");
    } else if (marked.isPresent() && width == Long.SIZE) {
      diagnostics.error(marked.get().location(), StreamedArray.TOO_WIDE);
    } else {
      Memory memory =
          Memory.stream(
              object.name(),
              width + (marked.isPresent() ? 1 : 0),
              1,
              marked.isPresent(),
              object.location());
      var flag =
          new Variable(
              object.name() + "_last",
              Variable.Storage.STATIC,
              Shape.scalar(Type.I1, false),
              object.location());
      calls.forEach(call -> replace(call, memory, new Address(flag)));
      Type type = kind != 'f' ? Type.integer(width) : width == Float.SIZE ? Type.F32 : Type.F64;
      streams.put(
          object,
          new Signature.Array(
              memory,
              Shape.scalar(type, kind == 's'),
              !isOutput,
              isOutput,
              new Signature.FromParameter(inlined.parameters().indexOf(object))));
    }
  }

  private static void replace(Instruction call, Memory stream, Address flag) {
    Builder builder = Builder.before(call);
    var index = new Constant(Type.integer(stream.addressWidth()), 0);
    if (is(call, LAST)) {
      call.replaceWith(builder.resize(builder.load(Type.I1, flag), call.type(), false));
    } else if (is(call, POP)) {
      Instruction word = builder.read(stream, index);
      word.markVolatile();
      if (stream.hasLast()) {
        builder.store(
            flag,
            builder.resize(builder.binary(Opcode.LSHR, word, stream.dataWidth()), Type.I1, false));
      }
      Value data = builder.resize(word, Type.integer(stream.dataWidth()), false);
      call.replaceWith(builder.resize(data, call.type(), false));
    } else {
      Value last = is(call, PUSH_LAST) ? argument(call, 4) : new Constant(Type.I1, 0);
      builder
          .write(stream, index, StreamedArray.word(stream, argument(call, 3), last, builder))
          .markVolatile();
    }
  }

  private static boolean writes(Instruction call) {
    return is(call, PUSH) || is(call, PUSH_LAST);
  }

  private static boolean is(Instruction call, String name) {
    return call.callee().name().equals(name);
  }

  private static Value argument(Instruction call, int position) {
    return call.operand(1 + position);
  }
}
