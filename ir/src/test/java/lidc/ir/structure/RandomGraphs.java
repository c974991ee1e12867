package lidc.ir.structure;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Location;

/**
 * Builds functions of two bytes whose edges go anywhere: irreducible cycles, several returns and
 * endless loops. Each block mixes its number into the result, so a wrong path shows.
 */
final class RandomGraphs {
  private static final Location NOWHERE = Location.NONE;
  private static final Shape BYTE = Shape.scalar(Type.I8, false);
  private static final List<Opcode> OPERATIONS =
      List.of(Opcode.ADD, Opcode.XOR, Opcode.MUL, Opcode.UDIV);

  private final Random random;
  private final Function function = new Function("f", Type.I8, NOWHERE);
  private final List<Address> variables = new ArrayList<>();
  private final List<Memory> memories = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();

  private RandomGraphs(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  static Function of(long seed) {
    return new RandomGraphs(seed).build();
  }

  private Function build() {
    Builder entry = Builder.atEnd(function.addBlock("entry"), NOWHERE);
    for (int i = 0; i < 4; i++) {
      variables.add(new Address(function.addLocal("v" + i, BYTE, NOWHERE)));
      entry.store(
          variables.get(i),
          i < 2
              ? function.addParameter("p" + i, Type.I8, BYTE, NOWHERE)
              : new Constant(Type.I8, i));
    }
    for (int i = 0; i < 2; i++) {
      memories.add(
          new Memory(
              "m" + i, Memory.Kind.OUTSIDE, 8, 4, random.longs(4, 0, 256).toArray(), NOWHERE));
    }
    for (int i = 2 + random.nextInt(14); i > 0; i--) {
      blocks.add(function.addBlock("b" + blocks.size()));
    }
    Value lasting = test(entry);
    entry.jump(blocks.get(0));
    for (int i = 0; i < blocks.size(); i++) {
      Builder builder = Builder.atEnd(blocks.get(i), NOWHERE);
      if (random.nextInt(5) > 0) {
        fill(builder, i);
      }
      if (i == blocks.size() - 1 || random.nextInt(12) == 0) {
        builder.ret(
            List.of(
                builder.binary(
                    Opcode.ADD, builder.load(Type.I8, variables.get(0)), load(builder))));
      } else if (random.nextInt(3) == 0) {
        builder.jump(target(i));
      } else {
        builder.branch(
            random.nextInt(4) == 0 ? lasting : test(builder), blocks.get(i + 1), target(i));
      }
    }
    return function;
  }

  private void fill(Builder builder, int number) {
    Value trace = builder.binary(Opcode.MUL, builder.load(Type.I8, variables.get(0)), 5);
    builder.store(variables.get(0), builder.binary(Opcode.ADD, trace, 2L * number + 1));
    for (int i = random.nextInt(4); i > 0; i--) {
      Value index = builder.resize(load(builder), Type.integer(2), false);
      Address changed = variables.get(1 + random.nextInt(variables.size() - 1));
      switch (random.nextInt(3)) {
        case 0 -> builder.store(changed, builder.read(pick(memories), index));
        case 1 -> builder.write(pick(memories), index, load(builder));
        default ->
            builder.store(changed, builder.binary(pick(OPERATIONS), load(builder), load(builder)));
      }
    }
  }

  private Value test(Builder builder) {
    return builder.compare(
        Opcode.ULT,
        builder.binary(Opcode.MUL, load(builder), 37),
        new Constant(Type.I8, 64 + random.nextInt(128)));
  }

  private Block target(int from) {
    return random.nextInt(3) == 0
        ? pick(blocks)
        : blocks.get(Math.min(blocks.size() - 1, from + 1 + random.nextInt(4)));
  }

  private Value load(Builder builder) {
    return builder.load(Type.I8, pick(variables));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
