package lidc.ir.depend;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Displaced;
import lidc.ir.flow.LoopForest;
import lidc.ir.opt.bits.Bits;
import lidc.ir.opt.bits.Range;
import lidc.ir.opt.bits.ValueRanges;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/**
 * Writes the integers of a structured function as {@link Affine} forms in its loops' iterations.
 */
public final class Subscripts {
  /** The trips of a loop of which nothing is known. */
  public static final long UNBOUNDED = 1L << 40;

  private static final Set<Opcode> ASCENDING =
      Set.of(Opcode.SLT, Opcode.ULT, Opcode.SLE, Opcode.ULE);
  private static final int DEEPEST = 40;
  private static final int MOST_TERMS = 12;

  private final Places places;
  private final ValueRanges ranges;
  private final Map<Value, Affine> forms = new HashMap<>();
  private final Map<Region, Long> trips = new HashMap<>();

  public Subscripts(Function function, Places places) {
    this.places = places;
    ranges = new ValueRanges(function, LoopForest.of(function));
  }

  public Affine of(Value value) {
    return of(value, DEEPEST);
  }

  /** The most iterations that a loop makes each time it is entered. */
  public long mostTrips(Region.Loop loop) {
    return trips.computeIfAbsent(
        loop.body(),
        unused ->
            loop.trips() > 0
                ? loop.trips()
                : loop.carried().stream()
                    .mapToLong(counter -> tripsAllowedBy(counter, loop))
                    .reduce(UNBOUNDED, Math::min));
  }

  private long tripsAllowedBy(Region.Carried counter, Region.Loop loop) {
    long step = stepOf(counter);
    if (step == 0) {
      return UNBOUNDED;
    }
    Range range = ranges.of(counter.phi());
    if (neverWraps(counter, range)) {
      return range
              .max()
              .subtract(range.min())
              .divide(BigInteger.valueOf(step).abs())
              .min(BigInteger.valueOf(UNBOUNDED))
              .longValue()
          + 1;
    }
    // A counter that steps by one meets the value that ends its loop within one turn.
    boolean endsLoop =
        Math.abs(step) == 1
            && loop.condition() instanceof Instruction test
            && test.opcode() == (loop.repeatsOn() ? Opcode.NE : Opcode.EQ)
            && test.operand(0).equals(counter.phi())
            && places.isInvariant(test.operand(1), loop);
    if (!endsLoop) {
      return step == 1 ? tripsBelowBound(counter, loop) : UNBOUNDED;
    }
    Range distance =
        ranges
            .of(((Instruction) loop.condition()).operand(1))
            .plus(ranges.of(counter.initial()).negated())
            .scaled(BigInteger.valueOf(step));
    return distance
            .as(counter.phi().type(), false)
            .max()
            .min(BigInteger.valueOf(UNBOUNDED))
            .longValue()
        + 1;
  }

  /**
   * A counter that rises by one while it is below a bound that it can reach, also if it is widened.
   */
  private long tripsBelowBound(Region.Carried counter, Region.Loop loop) {
    if (!(loop.repeatsOn()
        && loop.condition() instanceof Instruction test
        && ASCENDING.contains(test.opcode()))) {
      return UNBOUNDED;
    }
    boolean isWidened =
        test.operand(0) instanceof Instruction wide
            && wide.opcode() == Opcode.ZEXT
            && wide.operand(0).equals(counter.phi());
    boolean comparesSigned = test.opcode() == Opcode.SLT || test.opcode() == Opcode.SLE;
    boolean includesBound = test.opcode() == Opcode.SLE || test.opcode() == Opcode.ULE;
    boolean signed = comparesSigned && !isWidened;
    BigInteger bound =
        ranges
            .as(test.operand(1), comparesSigned)
            .max()
            .add(includesBound ? BigInteger.ONE : BigInteger.ZERO);
    if (!(isWidened || test.operand(0).equals(counter.phi()))
        || bound.compareTo(Range.full(counter.phi().type(), signed).max()) > 0) {
      return UNBOUNDED;
    }
    return bound
            .subtract(ranges.as(counter.initial(), signed).min())
            .max(BigInteger.ZERO)
            .min(BigInteger.valueOf(UNBOUNDED))
            .longValue()
        + 1;
  }

  /** Whether the values outside the range are too many for one step to jump. */
  private static boolean neverWraps(Region.Carried counter, Range range) {
    return range
            .max()
            .subtract(range.min())
            .add(BigInteger.valueOf(stepOf(counter)).abs())
            .bitLength()
        <= counter.phi().type().width();
  }

  /** What each iteration adds to a counter; 0 for any other value. */
  public static long stepOf(Region.Carried value) {
    if (!value.phi().type().isInteger()) {
      return 0;
    }
    Displaced next = Displaced.of(value.next());
    return next.base().equals(value.phi()) ? next.offset() : 0;
  }

  private Affine of(Value value, int depth) {
    if (value instanceof Constant constant) {
      return Affine.of(constant.signed());
    }
    Affine form = forms.get(value);
    if (form == null) {
      try {
        form =
            depth > 0 && value instanceof Instruction instruction
                ? takeApart(instruction, depth - 1)
                : null;
      } catch (ArithmeticException tooLarge) {
        form = null;
      }
      form =
          form != null && form.terms().size() <= MOST_TERMS
              ? tightened(form)
              : opaque(value, ranges.of(value));
      forms.put(value, form);
    }
    return form;
  }

  /**
   * Parts of a sum may cancel, as in {@code 16 * i - i}, which adding their ranges does not see.
   */
  private Affine tightened(Affine form) {
    Range sum =
        form.terms().entrySet().stream()
            .map(term -> rangeOf(term.getKey()).scaled(BigInteger.valueOf(term.getValue())))
            .reduce(Range.of(form.constant()), Range::plus);
    return form.within(form.range().orIfShorter(sum));
  }

  /** What a term can be in any run. */
  public Range rangeOf(Affine.Term term) {
    if (term instanceof Affine.Opaque opaque) {
      return opaque.range();
    }
    long most =
        mostTrips((Region.Loop) requireNonNull(places.of(((Affine.Iteration) term).body()).step()));
    return most < UNBOUNDED ? Range.of(0, most - 1) : Range.full(Type.I64, false);
  }

  private static Affine opaque(Value value, Range range) {
    // A circuit may give an undefined value any bits.
    Range possible = value instanceof Undefined ? Range.full(value.type(), false) : range;
    return Affine.of(new Affine.Opaque(value, possible), possible);
  }

  private @Nullable Affine takeApart(Instruction instruction, int depth) {
    IntFunction<Affine> operand = i -> of(instruction.operand(i), depth);
    int distance = Bits.shiftDistance(instruction);
    return switch (instruction.opcode()) {
      case PHI ->
          places.asCarried(instruction).map(carried -> counter(carried, depth)).orElse(null);
      case ADD -> operand.apply(0).plus(1, operand.apply(1));
      case SUB -> operand.apply(0).plus(-1, operand.apply(1));
      case OR ->
          Bits.areDisjoint(instruction.operand(0), instruction.operand(1))
              ? operand.apply(0).plus(1, operand.apply(1))
              : null;
      case XOR ->
          instruction.operand(1) instanceof Constant mask && mask.signed() == -1
              ? Affine.of(-1).plus(-1, operand.apply(0))
              : null;
      case SHL ->
          distance < 0 || distance >= Long.SIZE - 1
              ? null
              : Affine.of(0).plus(1L << distance, operand.apply(0));
      case MUL ->
          instruction.operand(1) instanceof Constant factor
              ? Affine.of(0).plus(factor.signed(), operand.apply(0))
              : null;
      case TRUNC -> operand.apply(0);
      case ZEXT, SEXT ->
          exactly(instruction.operand(0), instruction.opcode() == Opcode.SEXT, depth);
      default -> null;
    };
  }

  /** The very number that a signed or an unsigned operation sees in a value. */
  private Affine exactly(Value value, boolean signed, int depth) {
    Affine form = of(value, depth);
    Range seen = form.range().as(value.type(), signed);
    return sizeOf(seen).equals(sizeOf(form.range()))
            && sizeOf(seen).bitLength() <= value.type().width()
            && isCongruent(seen, form.range(), value.type())
        ? form.plus(1, Affine.of(seen.min().subtract(form.range().min()).longValueExact()))
        : opaque(value, ranges.as(value, signed));
  }

  private static boolean isCongruent(Range a, Range b, Type type) {
    return a.min().subtract(b.min()).mod(BigInteger.ONE.shiftLeft(type.width())).signum() == 0;
  }

  private static BigInteger sizeOf(Range range) {
    return range.max().subtract(range.min());
  }

  /** A value that is one step behind a counter, as an advanced exit test leaves it. */
  private @Nullable Affine follower(Region.Carried carried, int depth) {
    Value followed =
        carried.next() instanceof Instruction cast && cast.opcode() == Opcode.TRUNC
            ? cast.operand(0)
            : carried.next();
    Region.Carried leader = places.asCarried(followed).orElse(null);
    if (leader == null
        || stepOf(leader) == 0
        || !places.of(followed).equals(places.of(carried.phi()))) {
      return null;
    }
    Affine back = Affine.of(-stepOf(leader));
    Affine gap = of(leader.initial(), depth).plus(1, back).plus(-1, of(carried.initial(), depth));
    return gap.terms().isEmpty() && (gap.constant() & carried.phi().type().mask()) == 0
        ? of(followed, depth).plus(1, back)
        : null;
  }

  private @Nullable Affine counter(Region.Carried carried, int depth) {
    long step = stepOf(carried);
    Places.Place home = places.of(carried.phi());
    if (step == 0) {
      return follower(carried, depth);
    }
    Affine initial = of(carried.initial(), depth);
    var iteration = new Affine.Iteration(home.region());
    Affine form = initial.plus(step, Affine.of(iteration, rangeOf(iteration)));
    Range known = ranges.of(carried.phi());
    return neverWraps(carried, known) && known.contains(initial.range())
        ? form.within(form.range().orIfShorter(known))
        : form;
  }
}
