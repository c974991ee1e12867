package lidc.ir.opt;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/** Builds random integer expressions that often share operands and use edge constants. */
final class RandomExpressions {
  private static final List<Opcode> BINARY = List.copyOf(EnumSet.range(Opcode.ADD, Opcode.UMULH));
  private static final List<Opcode> SHIFTS = List.of(Opcode.SHL, Opcode.LSHR, Opcode.ASHR);
  private static final List<Opcode> COMPARISONS = List.copyOf(EnumSet.range(Opcode.EQ, Opcode.ULE));

  private final Random random;
  private final Builder build;
  private final Supplier<Value> leaves;
  private final List<Value> earlier = new ArrayList<>();
  private final List<Opcode> favourites;

  RandomExpressions(Random random, Builder build, Supplier<Value> leaves) {
    this.random = random;
    this.build = build;
    this.leaves = leaves;
    // A rule needs a few particular operations together, which a narrow choice brings about.
    this.favourites =
        pick(
            List.of(
                BINARY,
                List.of(Opcode.ADD, Opcode.SUB),
                List.of(Opcode.ADD, Opcode.SUB, Opcode.MUL, Opcode.SHL),
                List.of(Opcode.AND, Opcode.OR, Opcode.XOR),
                List.of(Opcode.SELECT),
                SHIFTS));
  }

  static Constant constant(Random random, Type type) {
    long top = 1L << (type.width() - 1);
    long power = 1L << random.nextInt(type.width());
    long[] choices = {0, 0, 1, -1, -1, top, top - 1, power, random.nextInt(8), random.nextLong()};
    return new Constant(type, choices[random.nextInt(choices.length)]);
  }

  Value of(Type type, int depth) {
    List<Value> alike = earlier.stream().filter(value -> value.type().equals(type)).toList();
    if (!alike.isEmpty() && random.nextInt(4) == 0) {
      return pick(alike);
    }
    Value value =
        depth <= 0
            ? build.resize(leaves.get(), type, random.nextBoolean())
            : operation(type, depth);
    earlier.add(value);
    return value;
  }

  private Value operation(Type type, int depth) {
    if (type.equals(Type.I1) && random.nextBoolean()) {
      Type compared = otherType();
      return build.compare(pick(COMPARISONS), operand(compared, depth), operand(compared, depth));
    }
    if (random.nextInt(5) == 0) {
      return build.resize(of(otherType(), depth - 1), type, random.nextBoolean());
    }
    Opcode opcode =
        pick(pick(List.of(favourites, favourites, favourites, BINARY, List.of(Opcode.SELECT))));
    if (opcode == Opcode.SELECT) {
      return build.select(operand(Type.I1, depth), operand(type, depth), operand(type, depth));
    }
    Type right = opcode.isShift() && random.nextInt(4) == 0 ? otherType() : type;
    return build.binary(opcode, operand(type, depth), operand(right, depth));
  }

  private Value operand(Type type, int depth) {
    return random.nextInt(4) == 0
        ? constant(random, type)
        : of(type, depth - 1 - random.nextInt(3) / 2);
  }

  private Type otherType() {
    return Type.integer(pick(List.of(1, 2, 3, 3, 4, 5, 7, 8, 32, 64)));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
