package lidc.ir.pointer;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;

/**
 * Computes, beside each pointer and only where it is asked for, the integers that stand for it in
 * hardware: its object's tag, and its offset in any unit. Where a pointer is stored or cast, its
 * bits are the tag above the byte offset; null has the tag 0.
 */
public final class PointerParts {
  /** One integer of a pointer: its offset in {@code unit} bytes, or with {@link #TAG} its tag. */
  private record Part(Value pointer, long unit) {}

  private static final long TAG = 0;

  private final PointsTo pointsTo;
  private final Map<Symbol, Integer> tags = new HashMap<>();
  private final Map<Part, Value> parts = new HashMap<>();
  private final Deque<Part> openPhis = new ArrayDeque<>();

  /** Pointers must come only from addresses, constants, casts and other pointers. */
  public PointerParts(PointsTo pointsTo) {
    this.pointsTo = pointsTo;
  }

  public Constant tagOf(Symbol symbol) {
    return ByteCount.constant(tags.computeIfAbsent(symbol, unused -> tags.size() + 1));
  }

  public Value tag(Value pointer) {
    return complete(new Part(pointer, TAG));
  }

  /**
   * The offset in whole units, rounded down, of a pointer that is known to be at {@code stride}.
   */
  public Value offset(Value pointer, Stride stride, long unit, Builder builder) {
    if (stride.isExact()) {
      return ByteCount.constant(Math.floorDiv(stride.residue(), unit));
    }
    return pointsTo.of(pointer).stride().isFixedIn(unit)
        ? complete(new Part(pointer, unit))
        : divideExactly(bytes(pointer), stride.remainder(unit), unit, builder);
  }

  Value bytes(Value pointer) {
    return complete(new Part(pointer, 1));
  }

  /** The bits with which a static pointer starts. */
  public long bitsOf(Variable.Relocation start) {
    return tagOf(start.target()).bits() << Integer.SIZE | ByteCount.constant(start.addend()).bits();
  }

  Value bits(Value pointer, Builder builder) {
    Value high =
        builder.binary(Opcode.SHL, builder.resize(tag(pointer), Type.I64, false), Integer.SIZE);
    return builder.binary(Opcode.OR, high, builder.resize(bytes(pointer), Type.I64, false));
  }

  private Value complete(Part wanted) {
    Value value = make(wanted);
    while (!openPhis.isEmpty()) {
      Part part = openPhis.remove();
      var pointer = (Instruction) part.pointer();
      var phi = (Instruction) known(part);
      for (int i = 0; i < pointer.blocks().size(); i++) {
        phi.addIncoming(pointer.blocks().get(i), make(new Part(pointer.operand(i), part.unit())));
      }
    }
    return value;
  }

  /** Makes a part after those that it is computed from. A phi gets its operands later. */
  private Value make(Part wanted) {
    var stack = new ArrayDeque<>(List.of(wanted));
    while (!stack.isEmpty()) {
      Part part = stack.element();
      Optional<Part> missing =
          parts.containsKey(part)
              ? Optional.empty()
              : sources(part).filter(source -> !parts.containsKey(source)).findFirst();
      if (missing.isPresent()) {
        stack.push(missing.get());
      } else {
        parts.computeIfAbsent(stack.pop(), this::build);
      }
    }
    return known(wanted);
  }

  private Stream<Part> sources(Part part) {
    boolean derived =
        part.pointer() instanceof Instruction pointer
            && pointer.opcode() != Opcode.PHI
            && constant(part).isEmpty();
    return derived
        ? ((Instruction) part.pointer())
            .operands().stream()
                .filter(operand -> operand.type().isPointer())
                .map(operand -> new Part(operand, part.unit()))
        : Stream.empty();
  }

  private Optional<Value> constant(Part part) {
    Targets targets = pointsTo.of(part.pointer());
    if (part.pointer() instanceof Undefined) {
      return Optional.of(new Undefined(ByteCount.TYPE));
    }
    if (part.pointer() instanceof Constant literal && part.unit() <= 1) {
      return Optional.of(
          ByteCount.constant(
              part.unit() == TAG ? literal.bits() >>> Integer.SIZE : literal.bits()));
    }
    if (part.unit() == TAG) {
      return targets.certain().map(this::tagOf);
    }
    boolean fixed =
        targets.stride().isExact()
            && (!targets.mayBeNull() || (part.unit() > 1 && targets.places().isEmpty()));
    return fixed
        ? Optional.of(ByteCount.constant(Math.floorDiv(targets.stride().residue(), part.unit())))
        : Optional.empty();
  }

  private Value build(Part part) {
    return constant(part)
        .orElseGet(
            () -> {
              var pointer = (Instruction) part.pointer();
              Value value = build(pointer, part.unit(), Builder.before(pointer));
              if (pointer.opcode() == Opcode.PHI) {
                openPhis.add(part);
              }
              if (value instanceof Instruction made && made.name().isEmpty()) {
                made.setName(pointer.name());
              }
              return value;
            });
  }

  private Value build(Instruction pointer, long unit, Builder builder) {
    return switch (pointer.opcode()) {
      case PHI -> builder.phi(ByteCount.TYPE);
      case SELECT ->
          builder.select(
              pointer.operand(0),
              known(new Part(pointer.operand(1), unit)),
              known(new Part(pointer.operand(2), unit)));
      case OFFSET ->
          unit == TAG ? known(new Part(pointer.operand(0), TAG)) : displace(pointer, unit, builder);
      default ->
          unit == TAG
              ? builder.resize(
                  builder.binary(Opcode.LSHR, pointer.operand(0), Integer.SIZE),
                  ByteCount.TYPE,
                  false)
              : divideExactly(
                  builder.resize(pointer.operand(0), ByteCount.TYPE, false),
                  pointsTo.of(pointer).stride().remainder(unit),
                  unit,
                  builder);
    };
  }

  private Value displace(Instruction offset, long unit, Builder builder) {
    ByteCount step = ByteCount.of(offset.operand(1));
    long carry =
        (pointsTo.of(offset.operand(0)).stride().remainder(unit) + step.stride().remainder(unit))
            / unit;
    Value units = ByteCount.add(step.in(unit, builder), ByteCount.constant(carry), builder);
    return ByteCount.add(known(new Part(offset.operand(0), unit)), units, builder);
  }

  /** A division that leaves no remainder is a shift, and a product by the odd part's inverse. */
  private static Value divideExactly(Value bytes, long remainder, long unit, Builder builder) {
    int twos = Long.numberOfTrailingZeros(unit);
    Value whole =
        Long.bitCount(unit) == 1
            ? bytes
            : ByteCount.add(bytes, ByteCount.constant(-remainder), builder);
    Value shifted = twos == 0 ? whole : builder.binary(Opcode.ASHR, whole, twos);
    long inverse =
        BigInteger.valueOf(unit >> twos)
            .modInverse(BigInteger.ONE.shiftLeft(Integer.SIZE))
            .longValue();
    return inverse == 1 ? shifted : builder.binary(Opcode.MUL, shifted, inverse);
  }

  private Value known(Part part) {
    return requireNonNull(parts.get(part));
  }
}
