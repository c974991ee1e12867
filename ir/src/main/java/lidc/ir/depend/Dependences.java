package lidc.ir.depend;

import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.opt.bits.Range;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/**
 * Tells whether two accesses of a structured function may touch one word. Indices wrap at their
 * width, so nothing here assumes that the program stays inside its arrays. Any change to the
 * function outdates the answers.
 */
public final class Dependences {
  /** Distances are told apart up to this one. */
  public static final int FAR = 64;

  private final Places places;
  private final Subscripts subscripts;
  private final Enumeration enumeration;
  private final Map<Region, Optional<Rehearsal>> rehearsals = new HashMap<>();

  /** {@code body} is the function's, as it stands. */
  public Dependences(Function function, Region body) {
    places = new Places(body);
    subscripts = new Subscripts(function, places);
    enumeration = new Enumeration(places);
  }

  public Places places() {
    return places;
  }

  public Subscripts subscripts() {
    return subscripts;
  }

  /** The loops around both, outermost first. */
  public List<Region.Loop> commonLoops(Instruction first, Instruction second) {
    return places.of(first).commonWith(places.of(second)).loops();
  }

  /** Whether the {@link Leeway} of a read is about this write: one of the read's own loop. */
  public boolean mayIgnore(Instruction write, Instruction read) {
    return read.leeway().distance() > 1
        && commonLoops(write, read).size() == places.of(read).loops().size();
  }

  /** Whether they may meet with all common loops in the same iteration. */
  public boolean mayMeetInOneIteration(Instruction first, Instruction second) {
    return mayMeet(
        first, second, Collections.nCopies(commonLoops(first, second).size(), Shift.NONE));
  }

  /**
   * The fewest iterations of a common loop, up to {@link #FAR}, after which {@code second} may
   * touch a word of {@code first} in the same run of that loop; nothing if it never does.
   */
  public OptionalInt leastDistance(Instruction first, Instruction second, Region.Loop loop) {
    List<Region.Loop> loops = commonLoops(first, second);
    int level = loops.stream().map(Region.Loop::body).toList().indexOf(loop.body());
    if (!mayMeet(first, second, at(level, Shift.LATER, loops.size()))) {
      return OptionalInt.empty();
    }
    return OptionalInt.of(
        IntStream.range(1, FAR)
            .filter(d -> mayMeet(first, second, at(level, Shift.of(d), loops.size())))
            .findFirst()
            .orElse(FAR));
  }

  /**
   * No shift in the loops outside {@code level}, the given one in that, and any in those inside.
   */
  public static List<Shift> at(int level, Shift shift, int loops) {
    return IntStream.range(0, loops)
        .mapToObj(i -> i < level ? Shift.NONE : i == level ? shift : Shift.ANY)
        .toList();
  }

  /** Whether they may meet if {@code second} is shifted so in each of their common loops. */
  public boolean mayMeet(Instruction first, Instruction second, List<Shift> shifts) {
    if (!first.memory().equals(second.memory())) {
      return false;
    }
    Places.Place one = places.of(first);
    Places.Place other = places.of(second);
    if (one.excludes(other) && shifts.stream().allMatch(Shift.NONE::equals)) {
      return false;
    }
    List<Region.Loop> loops = commonLoops(first, second);
    Affine these = subscripts.of(first.operand(0));
    Affine those = subscripts.of(second.operand(0));
    int bits = first.memory().addressWidth();
    if (first.memory().lanes() > 1) {
      return mayShareElement(these, those, loops, shifts, first.memory());
    }
    boolean shareInnermost =
        !loops.isEmpty()
            && loops.size() == one.loops().size()
            && loops.size() == other.loops().size();
    return mayOverlap(these.range(), those.range(), bits)
        && equation(these, those, loops, shifts, bits, true).maySolve()
        && equation(these, those, loops, shifts, bits, false).maySolve()
        && (!shareInnermost
            || (isPlain(first, these) && isPlain(second, those))
            || enumeration.mayMeet(first, second, shifts.get(loops.size() - 1)))
        && mayMeetInRehearsal(first, second, loops, shifts);
  }

  /**
   * The words of one element have one address at the port, where no read may meet a write. So they
   * count as one word.
   */
  private boolean mayShareElement(
      Affine these, Affine those, List<Region.Loop> loops, List<Shift> shifts, Memory memory) {
    long lane = (1L << memory.laneBits()) - 1;
    if (Stream.of(these, those)
        .flatMap(index -> index.terms().values().stream())
        .anyMatch(factor -> (factor & lane) != 0)) {
      return true;
    }
    var one = new Affine(these.terms(), these.constant() & ~lane, these.range());
    var other = new Affine(those.terms(), those.constant() & ~lane, those.range());
    return equation(one, other, loops, shifts, memory.addressWidth(), true).maySolve()
        && equation(one, other, loops, shifts, memory.addressWidth(), false).maySolve();
  }

  /** Asks the outermost common loop that is small enough to be run. */
  private boolean mayMeetInRehearsal(
      Instruction first, Instruction second, List<Region.Loop> loops, List<Shift> shifts) {
    for (int level = 0; level < loops.size(); level++) {
      Region.Loop nest = loops.get(level);
      Optional<Rehearsal> rehearsal =
          rehearsals.computeIfAbsent(nest.body(), unused -> Rehearsal.of(nest));
      if (rehearsal.isPresent()) {
        return rehearsal.get().mayMeet(first, second, shifts.subList(level, shifts.size()));
      }
    }
    return true;
  }

  /**
   * Whether accesses in two loops of one region may meet in one run of that region, if the trip of
   * {@code other} is an earlier one than that of {@code loop} by {@code shift}, which is negative.
   */
  public boolean mayMeetAcross(
      Instruction first, Region.Loop loop, Instruction second, Region.Loop other, Shift shift) {
    List<Region.Loop> loops = places.of(loop.body()).loops();
    List<Shift> shifts = at(loops.size() - 1, shift, loops.size());
    Affine these = subscripts.of(first.operand(0));
    Affine those = subscripts.of(second.operand(0));
    var terms = new LinkedHashMap<Affine.Term, Long>();
    those
        .terms()
        .forEach(
            (term, factor) ->
                terms.merge(
                    term.equals(new Affine.Iteration(other.body()))
                        ? new Affine.Iteration(loop.body())
                        : term,
                    factor,
                    Long::sum));
    var aligned = new Affine(terms, those.constant(), those.range());
    int bits = first.memory().addressWidth();
    return first.memory().equals(second.memory())
        && mayOverlap(these.range(), those.range(), bits)
        && equation(these, aligned, loops, shifts, bits, true).maySolve()
        && equation(these, aligned, loops, shifts, bits, false).maySolve();
  }

  /** Whether the equations have said all that can be said of an access. */
  private boolean isPlain(Instruction access, Affine index) {
    return !places.of(access).isArm()
        && index.terms().keySet().stream().allMatch(Affine.Iteration.class::isInstance);
  }

  private static boolean mayOverlap(Range these, Range those, int bits) {
    return these.plus(those.negated()).as(Type.integer(bits), false).min().signum() == 0;
  }

  /**
   * States that the two indices are equal. A loop's two iterations and their shift have three
   * bounds, of which a box holds two: {@code byShift} keeps that of the shift.
   */
  private Congruence equation(
      Affine these,
      Affine those,
      List<Region.Loop> loops,
      List<Shift> shifts,
      int bits,
      boolean byShift) {
    var equation = new Congruence(bits);
    equation.add(these.constant() - those.constant());
    var terms = new LinkedHashSet<>(these.terms().keySet());
    terms.addAll(those.terms().keySet());
    var unmoved = new HashSet<Region>();
    for (int i = 0; i < loops.size(); i++) {
      var iteration = new Affine.Iteration(loops.get(i).body());
      terms.remove(iteration);
      addLoop(
          equation,
          these.coefficient(iteration),
          those.coefficient(iteration),
          subscripts.mostTrips(loops.get(i)) - 1,
          shifts.get(i),
          byShift);
      if (shifts.get(i).equals(Shift.NONE)) {
        unmoved.add(iteration.body());
      }
    }
    for (Affine.Term term : terms) {
      Range range = subscripts.rangeOf(term);
      long least = range.min().longValue();
      long span =
          range
              .max()
              .subtract(range.min())
              .min(BigInteger.valueOf(Subscripts.UNBOUNDED))
              .longValue();
      if (term instanceof Affine.Opaque opaque
          && !(opaque.value() instanceof Undefined)
          && places.of(opaque.value()).loops().stream()
              .allMatch(loop -> unmoved.contains(loop.body()))) {
        equation.add(these.coefficient(term) - those.coefficient(term), least, span);
      } else {
        equation.add(these.coefficient(term), least, span);
        equation.add(-those.coefficient(term), least, span);
      }
    }
    return equation;
  }

  private static void addLoop(
      Congruence equation, long first, long second, long last, Shift shift, boolean byShift) {
    long least = Math.max(shift.least(), -last);
    long most = Math.min(shift.most(), last);
    long from = Math.max(0, -most);
    long span = last - Math.max(0, least) - from;
    if (byShift || least == most) {
      equation.add(first - second, from, span);
      equation.add(-second, least, most - least);
    } else {
      equation.add(first, from, span);
      equation.add(-second, Math.max(0, least), span);
    }
  }
}
