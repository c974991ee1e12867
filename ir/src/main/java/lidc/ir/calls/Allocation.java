package lidc.ir.calls;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.Edges;
import lidc.ir.pointer.PointsTo;
import lidc.ir.pointer.Stride;
import lidc.ir.pointer.Targets;
import lidc.ir.source.Diagnostics;

/**
 * A request for memory at run time, which one fixed object is to answer. The object stands for the
 * result from the start, so that addresses can be followed through it; the request stays until the
 * object's size and lifetime are known.
 */
record Allocation(Function function, Instruction request, Variable object) {
  private static final long MOST_BYTES = 1 << 20;
  private static final Set<String> HEAP = Set.of("malloc", "calloc");
  private static final Set<String> ALLOCA = Set.of("alloca");
  private static final Set<String> FREE = Set.of("free");
  private static final Set<String> REALLOC = Set.of("realloc", "reallocarray");

  static boolean concerns(Instruction instruction) {
    return isRequest(instruction)
        || isRelease(instruction)
        || CallGraph.callsDeclared(instruction, REALLOC);
  }

  static boolean takesFromHeap(Instruction instruction) {
    return CallGraph.callsDeclared(instruction, HEAP) && hasSizes(instruction);
  }

  static boolean isRelease(Instruction instruction) {
    return CallGraph.callsDeclared(instruction, FREE);
  }

  private static boolean isRequest(Instruction instruction) {
    return instruction.opcode() == Opcode.ALLOCATE
        || takesFromHeap(instruction)
        || (CallGraph.callsDeclared(instruction, ALLOCA) && hasSizes(instruction));
  }

  private static boolean hasSizes(Instruction call) {
    List<Value> sizes = CallGraph.arguments(call);
    return call.type().isPointer()
        && !sizes.isEmpty()
        && sizes.stream().allMatch(size -> size.type().isInteger());
  }

  /** Gives a request its object, which has no size yet. */
  static Optional<Allocation> take(
      Function function, Instruction request, Diagnostics diagnostics) {
    if (CallGraph.callsDeclared(request, REALLOC)) {
      diagnostics.error(
          request.location(),
          "'"
              + request.callee().name()
              + "' cannot become hardware, where a memory cannot grow; use an array of the largest size");
    }
    if (!isRequest(request)) {
      return Optional.empty();
    }
    String name = request.name().isEmpty() ? "allocated" : request.name();
    Variable object = function.addLocal(name, shape(1, 0), request.location());
    request.replaceUsesWith(new Address(object));
    return Optional.of(new Allocation(function, request, object));
  }

  /** Sizes and places each object, or refuses it, and removes all requests and releases. */
  static void fixAll(
      List<Allocation> allocations, CallGraph graph, PointsTo pointsTo, Diagnostics diagnostics) {
    if (!allocations.isEmpty()) {
      allocations.forEach(allocation -> Edges.splitAfter(allocation.function, allocation.request));
      var lifetimes = new Lifetimes(allocations, graph, pointsTo);
      var bounds = new Bounds(graph);
      Map<Variable, Long> steps = steps(graph, pointsTo);
      for (Allocation allocation : allocations) {
        long step = steps.getOrDefault(allocation.object, 0L);
        allocation.fix(allocation.mostBytes(bounds), step, lifetimes, diagnostics);
      }
      allocations.forEach(Allocation::retire);
    }
    graph.functions().stream()
        .flatMap(function -> function.instructions().stream())
        .filter(Allocation::isRelease)
        .forEach(release -> release.replaceWith(new Undefined(release.type())));
  }

  /** The distance at which each object's accesses repeat: the size of its elements, or 0. */
  private static Map<Variable, Long> steps(CallGraph graph, PointsTo pointsTo) {
    var steps = new HashMap<Variable, Long>();
    for (Function function : graph.functions()) {
      for (Instruction access : function.instructions()) {
        if (access.opcode() == Opcode.LOAD || access.opcode() == Opcode.STORE) {
          Targets targets = pointsTo.of(access.operand(0));
          for (Variable object : targets.objects()) {
            steps.merge(object, targets.strideIn(object).modulus(), Stride::gcd);
          }
        }
      }
    }
    return steps;
  }

  private List<Value> factors() {
    return request.opcode() == Opcode.CALL ? CallGraph.arguments(request) : request.operands();
  }

  /** A negative size asks for nothing that a program may use. */
  private BigInteger mostBytes(Bounds bounds) {
    Bounds.Place place = bounds.at(function, request, Map.of());
    return factors().stream()
        .map(factor -> place.signed(factor).max().max(BigInteger.ONE))
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }

  private void fix(BigInteger bytes, long step, Lifetimes lifetimes, Diagnostics diagnostics) {
    Optional<Variable.Storage> storage = lifetimes.storage(this);
    if (bytes.compareTo(BigInteger.valueOf(MOST_BYTES)) > 0) {
      diagnostics.error(
          request.location(),
          "a memory in hardware has a fixed size, and this one is not known to stay within "
              + MOST_BYTES
              + " bytes; use an array of the largest size, or test the size against a constant first");
    } else if (storage.isEmpty()) {
      diagnostics.error(
          request.location(),
          "several blocks from this allocation may be in use at once, and hardware has no heap; take them from an array of fixed size");
    } else {
      long size = bytes.longValueExact();
      long element = step == 0 ? size : Math.min(step, size);
      object.redeclare(storage.get(), shape((int) element, (size + element - 1) / element));
      if (storage.get() == Variable.Storage.STATIC) {
        function.removeLocal(object);
      }
    }
  }

  private static Shape shape(int elementBytes, long count) {
    boolean isWord = elementBytes <= Long.BYTES && Integer.bitCount(elementBytes) == 1;
    Type element = isWord ? Type.integer(elementBytes * Byte.SIZE) : Type.VOID;
    return new Shape(
        count == 1 ? Shape.Form.SINGLE : Shape.Form.ARRAY, element, false, elementBytes, count);
  }

  private void retire() {
    if (CallGraph.callsDeclared(request, Set.of("calloc"))) {
      clear();
    }
    request.erase();
  }

  /** Clears what was asked for, in whole elements. */
  private void clear() {
    Builder builder = Builder.before(request);
    int element = object.shape().elementBytes();
    Value bytes = new Constant(Type.I64, object.shape().bytes());
    if (object.shape().count() > 1 && !factors().stream().allMatch(Constant.class::isInstance)) {
      Value asked =
          factors().stream()
              .map(factor -> builder.resize(factor, Type.I64, false))
              .reduce((a, b) -> builder.binary(Opcode.MUL, a, b))
              .orElseThrow();
      Value capped = builder.select(builder.compare(Opcode.ULT, asked, bytes), asked, bytes);
      Value roundedUp = builder.binary(Opcode.ADD, capped, element - 1);
      bytes = builder.binary(Opcode.MUL, builder.binary(Opcode.UDIV, roundedUp, element), element);
    }
    var memset = new Function("memset", Type.POINTER, request.location());
    List<Value> arguments = List.of(new Address(object), new Constant(Type.I32, 0), bytes);
    arguments.forEach(
        value ->
            memset.addParameter(
                "", value.type(), Shape.scalar(value.type(), false), request.location()));
    arguments.forEach(builder.emit(Opcode.CALL, Type.POINTER, new Address(memset))::addOperand);
  }
}
