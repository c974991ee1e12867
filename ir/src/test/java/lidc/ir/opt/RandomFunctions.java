package lidc.ir.opt;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Location;

/**
 * Builds random functions as a front end would, on byte variables so that counters do wrap. They
 * may not end.
 */
public final class RandomFunctions {
  private static final Location NOWHERE = Location.NONE;
  private static final List<Opcode> COMPARISONS = List.copyOf(EnumSet.range(Opcode.EQ, Opcode.ULE));

  private final Random random;
  private final boolean structured;
  private final Function function = new Function("f", Type.I8, NOWHERE);
  private final List<Address> variables = new ArrayList<>();
  private final List<Memory> memories = new ArrayList<>();
  private final List<Block> jumpTargets = new ArrayList<>();
  private Builder build = Builder.atEnd(function.addBlock("entry"), NOWHERE);
  private int counters;

  private RandomFunctions(long seed, boolean structured) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.structured = structured;
  }

  /** A function of two bytes, with top-tested loops, short circuits, breaks and gotos. */
  public static Function any(long seed) {
    return new RandomFunctions(seed, false).body();
  }

  /** A function of two bytes, made of diamonds and do-while loops. */
  public static Function structured(long seed) {
    return new RandomFunctions(seed, true).body();
  }

  private Function body() {
    Shape shape = Shape.scalar(Type.I8, true);
    for (Memory.Kind kind : List.of(Memory.Kind.OUTSIDE, Memory.Kind.INSIDE)) {
      long[] words = random.longs(6, 0, 256).toArray();
      memories.add(new Memory("m" + memories.size(), kind, 8, 8, words, NOWHERE));
    }
    for (int i = 0; i < 6; i++) {
      variables.add(new Address(function.addLocal("v" + i, shape, NOWHERE)));
      build.store(
          variables.get(i),
          i < 2 ? function.addParameter("p" + i, Type.I8, shape, NOWHERE) : constant());
    }
    statements(3);
    Value result = load();
    for (int i = random.nextInt(4); i > 0; i--) {
      result = build.binary(Opcode.XOR, build.binary(Opcode.MUL, result, 3), load());
    }
    build.ret(List.of(result));
    return function;
  }

  private void statements(int depth) {
    for (int i = random.nextInt(3); i >= 0; i--) {
      switch (random.nextInt(depth == 0 ? 5 : 10)) {
        case 0 -> build.store(assignable(), expression());
        case 1 -> accumulate();
        case 2 -> maybeVolatile(build.write(pick(memories), index(), expression()));
        case 3 -> build.store(assignable(), maybeVolatile(build.read(pick(memories), index())));
        case 4 -> jumpAway();
        case 5, 6 -> conditional(depth - 1);
        default -> loop(depth - 1);
      }
    }
  }

  private void accumulate() {
    Address sum = assignable();
    List<Opcode> opcodes =
        pick(
            List.of(
                List.of(Opcode.ADD, Opcode.SUB),
                List.of(Opcode.ADD),
                List.of(pick(List.of(Opcode.MUL, Opcode.AND, Opcode.OR, Opcode.XOR)))));
    Value old = build.load(Type.I8, sum);
    Value total = old;
    for (int i = random.nextInt(3); i >= 0; i--) {
      total =
          random.nextInt(4) == 0
              ? build.binary(pick(opcodes), expression(), total)
              : build.binary(pick(opcodes), total, expression());
    }
    build.store(sum, random.nextInt(3) == 0 ? build.select(comparison(), total, old) : total);
  }

  private void jumpAway() {
    if (!structured && !jumpTargets.isEmpty()) {
      Block stay = function.addBlock("stay");
      branch(pick(jumpTargets), stay);
      moveTo(stay);
    }
  }

  private void conditional(int depth) {
    List<Block> arms = List.of(function.addBlock("then"), function.addBlock("else"));
    Block join = function.addBlock("join");
    branch(arms.get(0), arms.get(1));
    for (Block arm : arms) {
      moveTo(arm);
      if (random.nextInt(4) > 0) {
        statements(depth);
      }
      build.jump(join);
    }
    moveTo(join);
  }

  private void loop(int depth) {
    Address counter = variables.get(variables.size() - ++counters);
    Block header = function.addBlock("head");
    Block body = function.addBlock("body");
    Block step = function.addBlock("step");
    Block exit = function.addBlock("exit");
    header.setLoop(new LoopSource("for", NOWHERE, List.of()));
    build.store(counter, random.nextInt(3) == 0 ? load() : constant());
    Value bound = random.nextBoolean() ? load() : constant();
    boolean topTested = !structured && random.nextInt(4) > 0;
    build.jump(header);
    moveTo(header);
    if (topTested) {
      exitTest(counter, bound, body, exit);
    } else {
      build.jump(body);
    }
    moveTo(body);
    jumpTargets.addAll(List.of(step, exit));
    statements(depth);
    // Targets that stay make later jumps into this loop.
    if (random.nextInt(8) > 0) {
      jumpTargets.removeAll(List.of(step, exit));
    }
    build.jump(step);
    moveTo(step);
    long stride = pick(List.of(1, 1, 1, -1, -1, 2, -3, 16, 50));
    build.store(counter, build.binary(Opcode.ADD, build.load(Type.I8, counter), stride));
    if (topTested) {
      build.jump(header);
    } else {
      exitTest(counter, bound, header, exit);
    }
    moveTo(exit);
    counters--;
  }

  private void exitTest(Address counter, Value bound, Block again, Block exit) {
    Value tested = build.load(Type.I8, counter);
    if (random.nextInt(6) == 0) {
      tested = build.binary(Opcode.ADD, tested, constant());
    }
    // A jump into the loop would pass a computed bound by.
    Value limit = bound instanceof Constant ? bound : variableBound();
    Value test =
        random.nextBoolean()
            ? build.compare(pick(COMPARISONS), tested, limit)
            : build.compare(pick(COMPARISONS), limit, tested);
    if (random.nextInt(6) == 0) {
      test = build.binary(pick(List.of(Opcode.AND, Opcode.OR)), test, comparison());
    }
    boolean repeatsOn = random.nextInt(4) > 0;
    build.branch(test, repeatsOn ? again : exit, repeatsOn ? exit : again);
  }

  private Value variableBound() {
    Value bound = load();
    return random.nextInt(3) == 0 ? build.binary(Opcode.AND, bound, 15) : bound;
  }

  private void branch(Block ifTrue, Block ifFalse) {
    int form = structured ? 0 : random.nextInt(5);
    if (form < 2) {
      build.branch(comparison(), ifTrue, ifFalse);
      return;
    }
    Block second = function.addBlock("second");
    if (form < 4) {
      branch(second, form == 2 ? ifFalse : ifTrue);
      moveTo(second);
      build.branch(comparison(), ifTrue, ifFalse);
      return;
    }
    Address flag = assignable();
    Block join = function.addBlock("flag");
    build.store(flag, constant());
    build.branch(comparison(), second, join);
    moveTo(second);
    build.store(flag, build.resize(comparison(), Type.I8, false));
    build.jump(join);
    moveTo(join);
    build.branch(build.compare(Opcode.NE, build.load(Type.I8, flag), constant()), ifTrue, ifFalse);
  }

  private Value comparison() {
    return random.nextInt(4) == 0
        ? new RandomExpressions(random, build, this::load).of(Type.I1, 2)
        : build.compare(pick(COMPARISONS), load(), random.nextBoolean() ? load() : constant());
  }

  private Value expression() {
    return new RandomExpressions(random, build, this::load).of(Type.I8, random.nextInt(3));
  }

  private Value index() {
    Value index = random.nextInt(4) == 0 ? expression() : build.load(Type.I8, variables.get(5));
    index = build.resize(index, Type.I64, true);
    for (int i = random.nextInt(3); i > 0; i--) {
      Value other = random.nextInt(3) == 0 ? load() : new Constant(Type.I8, random.nextInt(4));
      Opcode opcode = pick(List.of(Opcode.ADD, Opcode.ADD, Opcode.SUB, Opcode.MUL));
      index = build.binary(opcode, index, build.resize(other, Type.I64, true));
    }
    return build.resize(index, Type.integer(3), false);
  }

  private Instruction maybeVolatile(Instruction access) {
    if (random.nextInt(10) == 0) {
      access.markVolatile();
    }
    return access;
  }

  private Value load() {
    return build.load(Type.I8, pick(variables));
  }

  private Address assignable() {
    return variables.get(random.nextInt(random.nextInt(20) == 0 ? variables.size() : 3));
  }

  private Constant constant() {
    return random.nextBoolean()
        ? new Constant(Type.I8, random.nextInt(12))
        : RandomExpressions.constant(random, Type.I8);
  }

  private void moveTo(Block block) {
    build = Builder.atEnd(block, NOWHERE);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
