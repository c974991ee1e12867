package lidc.ir.tune.registers;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Partition;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Dependences;
import lidc.ir.opt.NarrowIntegers;
import lidc.ir.opt.ReduceStrength;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.opt.SimplifyInstructions;
import lidc.ir.opt.bits.Range;
import lidc.ir.region.Region;
import lidc.ir.tune.Tuning;

/** Leads the accesses of one function to the banks that take the place of their memories. */
final class Banking {
  private static final int DEEPEST = 6;

  private final Dependences dependences;
  private final Edits edits;
  private final Map<Region, Variable> iterations = new HashMap<>();

  Banking(Dependences dependences, Edits edits) {
    this.dependences = dependences;
    this.edits = edits;
  }

  /** Makes the banks of a memory, and puts them in its place in the kernel. */
  static List<Memory> split(Memory whole, Partition partition, Tuning tuning) {
    int depth = (int) partition.bankDepth();
    long[] image = whole.initialWords();
    long[][] words = new long[(int) partition.banks()][image.length == 0 ? 0 : depth];
    for (int element = 0; element < image.length; element++) {
      words[partition.bankOf(element)][partition.addressOf(element)] = image[element];
    }
    Memory.Kind kind =
        whole.kind() == Memory.Kind.INSIDE && depth == 1 ? Memory.Kind.REGISTER : whole.kind();
    List<Memory> banks =
        IntStream.range(0, words.length)
            .mapToObj(
                number ->
                    new Memory(
                        tuning.memoryName(whole.name() + "_" + number),
                        kind,
                        whole.width(),
                        depth,
                        words[number],
                        whole.location()))
            .toList();
    tuning.replace(whole, banks);
    return banks;
  }

  void rewrite(Instruction access, Partition partition, List<Memory> banks) {
    BankAddress place = BankAddress.of(access, partition, dependences);
    Code code = edits.before(access);
    Type addressType = Type.integer(banks.get(0).addressWidth());
    Value address =
        partition.bankDepth() == 1
            ? new Constant(addressType, 0)
            : emit(place.address(), addressType, code);
    List<Integer> possible = place.among(banks.size());
    Value bank =
        possible.size() == 1
            ? Constant.FALSE
            : emit(place.bank(), Type.integer(place.bank().range().max().bitLength()), code);
    // A read that runs ahead may have an unknown index, which must not steer anything.
    boolean steers =
        access.hasEffect()
            || (partition.bankDepth() > 1 && place.bank().unknowns().allMatch(this::isAlwaysKnown));
    boolean isRead = !Accesses.isWrite(access);
    Variable word = edits.variable("", Type.integer(access.memory().width()));
    code.set(word, new Constant(word.shape().element(), 0));
    for (int number : possible) {
      Value isChosen = possible.size() == 1 ? Constant.TRUE : code.compare(Opcode.EQ, bank, number);
      Code arm = steers && possible.size() > 1 ? code.when(isChosen) : code;
      Value got = arm.copy(access, banks.get(number), address);
      if (isRead) {
        arm.set(
            word,
            steers || number == possible.get(0)
                ? got
                : code.emit(Opcode.SELECT, got.type(), isChosen, got, code.get(word)));
      }
    }
    if (isRead) {
      edits.replace(access, code.get(word));
    } else {
      edits.remove(access);
    }
  }

  /** Says whether any access has moved. */
  boolean finish(Function function) {
    if (!edits.apply()) {
      return false;
    }
    // Addresses are narrow, so their products and quotients by constants are a few adders.
    List.of(
            new SimplifyInstructions(),
            new NarrowIntegers(),
            new ReduceStrength(),
            new RemoveDeadCode())
        .forEach(pass -> pass.run(function));
    return true;
  }

  private boolean isAlwaysKnown(Affine.Term term) {
    return !(term instanceof Affine.Opaque opaque) || followsFromArguments(opaque.value(), DEEPEST);
  }

  private static boolean followsFromArguments(Value value, int depth) {
    return value instanceof Instruction step
        ? depth > 0
            && step.opcode().isPure()
            && step.operands().stream()
                .allMatch(operand -> followsFromArguments(operand, depth - 1))
        : !(value instanceof Undefined);
  }

  /** The low bits of a sum. */
  private Value emit(Sum sum, Type type, Code code) {
    Value total = null;
    for (Map.Entry<Sum.Atom, Long> term : sum.terms().entrySet()) {
      Value atom = emit(term.getKey(), type, code);
      Value multiple = term.getValue() == 1 ? atom : code.binary(Opcode.MUL, atom, term.getValue());
      total = total == null ? multiple : code.emit(Opcode.ADD, type, total, multiple);
    }
    return total == null
        ? new Constant(type, sum.constant())
        : code.binary(Opcode.ADD, total, sum.constant());
  }

  private Value emit(Sum.Atom atom, Type type, Code code) {
    if (atom instanceof Sum.Unknown unknown) {
      return unknown.term() instanceof Affine.Opaque opaque
          ? number(opaque, type, code)
          : code.resize(
              code.get(
                  iterations.computeIfAbsent(
                      ((Affine.Iteration) unknown.term()).body(), this::count)),
              type);
    }
    if (atom instanceof Sum.Quotient quotient) {
      int shift = Long.numberOfTrailingZeros(quotient.divisor());
      return code.resize(
          Long.bitCount(quotient.divisor()) == 1
              ? code.binary(
                  Opcode.LSHR,
                  emit(
                      quotient.dividend(),
                      Type.integer(Math.min(Long.SIZE, type.width() + shift)),
                      code),
                  shift)
              : code.binary(
                  Opcode.UDIV,
                  whole(quotient.dividend(), quotient.divisor(), code),
                  quotient.divisor()),
          type);
    }
    var remainder = (Sum.Remainder) atom;
    return code.resize(
        Long.bitCount(remainder.divisor()) == 1
            ? emit(
                remainder.dividend(),
                Type.integer(Long.numberOfTrailingZeros(remainder.divisor())),
                code)
            : code.binary(
                Opcode.UREM,
                whole(remainder.dividend(), remainder.divisor(), code),
                remainder.divisor()),
        type);
  }

  private Value whole(Sum dividend, long divisor, Code code) {
    return emit(
        dividend,
        Type.integer(dividend.range().max().max(BigInteger.valueOf(divisor)).bitLength()),
        code);
  }

  /** The low bits of the number that a value stands for in its range. */
  private static Value number(Affine.Opaque opaque, Type type, Code code) {
    Value value = opaque.value();
    if (type.width() <= value.type().width()
        || Range.full(value.type(), false).contains(opaque.range())) {
      return code.resize(value, type);
    }
    long least = opaque.range().min().longValue();
    return Range.full(value.type(), true).contains(opaque.range())
        ? code.emit(Opcode.SEXT, type, value)
        : code.binary(Opcode.ADD, code.resize(code.binary(Opcode.ADD, value, -least), type), least);
  }

  /**
   * A variable that holds the number of a loop's iteration, and after the loop that of its last.
   */
  private Variable count(Region body) {
    var loop = (Region.Loop) requireNonNull(dependences.places().of(body).step());
    Type type =
        Type.integer(
            Math.max(
                1, dependences.subscripts().rangeOf(new Affine.Iteration(body)).max().bitLength()));
    Variable next = edits.variable("iteration", type);
    Variable now = edits.variable("iteration", type);
    edits.before(loop, loop.source().location()).set(next, new Constant(type, 0));
    Code start = edits.atStart(body, loop.source().location());
    start.set(now, start.get(next));
    start.set(next, start.binary(Opcode.ADD, start.get(now), 1));
    return now;
  }
}
