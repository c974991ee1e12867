package lidc.ir.structure;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Fact;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import org.jspecify.annotations.Nullable;

/**
 * Moves the code of a reducible function into new, nested blocks.
 *
 * <p>An old terminator becomes pending {@link Jump}s. A target is laid out as soon as all its
 * forward edges are pending in one place within its loop: directly if no other jump is pending, and
 * else in an arm that tests whether its jump is taken. A loop's back edges are one more jump, which
 * its latch tests. Uses that a definition no longer dominates are left to {@link Exports}.
 */
final class Nesting {
  /**
   * Past this many, the flags that tell a loop's exits apart cost more than steering their code.
   */
  private static final int MOST_FLAGGED_EXITS = 16;

  private final Function function;
  private final Block exit;
  private final LoopForest loops;
  private final Map<Block, Integer> forwardEdges = new HashMap<>();
  private final Set<Block> keptInLoop = new HashSet<>();
  private final Map<Block, Exports.Arm> arms = new HashMap<>();

  // Where code goes now: the open block, the arm around it, and the old loop that it belongs to.
  private Block current;
  private Exports.@Nullable Arm arm;
  private @Nullable Loop loop;

  private Nesting(Function function, Block exit) {
    this.function = function;
    this.exit = exit;
    loops = LoopForest.of(function);
    current = function.entry();
    for (Block block : function.blocks()) {
      Loop headed = loopHeadedBy(block);
      forwardEdges.put(block, (headed == null ? block.predecessors() : headed.entries()).size());
    }
    for (Loop each : loops.outermostFirst()) {
      List<Loop.Exit> exits = each.exits();
      if (exits.size() > MOST_FLAGGED_EXITS) {
        exits.stream()
            .map(Loop.Exit::outside)
            .filter(block -> block.predecessors().size() == 1 && block.successors().size() == 1)
            .forEach(keptInLoop::add);
      }
    }
  }

  /**
   * Lays a function out, and gives the innermost arm around each new block that has one.
   *
   * @param exit holds the only return, and nothing else but phis
   */
  static Map<Block, Exports.Arm> layOut(Function function, Block exit) {
    List<Block> old = function.blocks();
    var nesting = new Nesting(function, exit);
    Jump ending = nesting.drain(nesting.moveCode(function.entry())).get(exit);
    bind(
        exit,
        ending != null
            ? ending.arguments()
            : exit.phis().stream().<Value>map(phi -> new Undefined(phi.type())).toList());
    nesting.current.append(exit.terminator());
    old.subList(1, old.size()).forEach(function::removeBlock);
    return nesting.arms;
  }

  /** Lays out all that the pending jumps make ready, and gives the jumps that remain. */
  private Map<Block, Jump> drain(Map<Block, Jump> jumps) {
    Map<Block, Jump> pending = jumps;
    while (true) {
      Jump next = pending.values().stream().filter(this::isReady).findFirst().orElse(null);
      if (next == null) {
        return pending;
      }
      var others = new LinkedHashMap<Block, Jump>(pending);
      others.remove(next.target());
      pending = others.isEmpty() ? enter(next) : diamond(next, others);
    }
  }

  private boolean isReady(Jump jump) {
    Block target = jump.target();
    if (keptInLoop.contains(target)) {
      return true;
    }
    Loop headed = loopHeadedBy(target);
    return !target.equals(exit)
        && jump.edges() == requireNonNull(forwardEdges.get(target))
        && Objects.equals(headed == null ? loops.loopOf(target) : headed.parent(), loop);
  }

  private @Nullable Loop loopHeadedBy(Block block) {
    return loops.isHeader(block) ? loops.loopOf(block) : null;
  }

  private Map<Block, Jump> diamond(Jump guard, Map<Block, Jump> others) {
    Block fork = current;
    Exports.Arm around = arm;
    var firstArm = new Exports.Arm();
    var secondArm = new Exports.Arm();

    arm = firstArm;
    Block firstStart = open(guard.target().name());
    Map<Block, Jump> afterFirst = drain(enter(guard));
    var first = new Join.Side(current, afterFirst);

    arm = secondArm;
    Block secondStart = open("else");
    Map<Block, Jump> afterSecond = drain(others);
    var second = new Join.Side(current, afterSecond);

    arm = around;
    Block join = open("join");
    branch(fork, guard, firstStart, secondStart);
    Builder.atEnd(first.end(), guard.location()).jump(join);
    Builder.atEnd(second.end(), guard.location()).jump(join);
    firstArm.endAt(first.end());
    secondArm.endAt(second.end());
    return new Join(join, guard, first, second).merge(others);
  }

  private Map<Block, Jump> enter(Jump jump) {
    Loop headed = loopHeadedBy(jump.target());
    if (headed != null) {
      return doWhile(headed, jump);
    }
    bind(jump.target(), jump.arguments());
    return moveCode(jump.target());
  }

  private Map<Block, Jump> doWhile(Loop entered, Jump entry) {
    Block old = entered.header();
    LoopSource source = old.loop();
    Block preheader = current;
    Block header = open(old.name());
    header.setLoop(
        source != null ? source : new LoopSource("goto", old.terminator().location(), List.of()));
    Builder.atEnd(preheader, entry.location()).jump(header);
    List<Instruction> carried = old.phis().stream().map(Instruction::blankCopy).toList();
    carried.forEach(header::append);
    bind(old, carried);

    loop = entered;
    var pending = new LinkedHashMap<Block, Jump>(drain(moveCode(old)));
    loop = entered.parent();

    Jump back = requireNonNull(pending.remove(old));
    Block latch = current;
    for (int i = 0; i < carried.size(); i++) {
      carried.get(i).addIncoming(preheader, entry.arguments().get(i));
      carried.get(i).addIncoming(latch, back.arguments().get(i));
    }
    branch(latch, pending.isEmpty() ? back.takenIf(Jump.ALWAYS) : back, header, open("exit"));
    return pending;
  }

  // The old phis stay until the end, since back edges still take their arguments from them.
  private static void bind(Block old, List<? extends Value> arguments) {
    List<Instruction> phis = old.phis();
    for (int i = 0; i < phis.size(); i++) {
      phis.get(i).replaceUsesWith(arguments.get(i));
    }
  }

  private Map<Block, Jump> moveCode(Block old) {
    Instruction terminator = old.terminator();
    List<Block> targets = old.successors();
    var pending = new LinkedHashMap<Block, Jump>();
    for (int i = 0; i < targets.size(); i++) {
      Fact taken = targets.size() == 1 ? Jump.ALWAYS : new Fact(terminator.operand(0), i == 0);
      Block from = old;
      Block to = targets.get(i);
      while (isEmptyWayOut(to)) {
        from = to;
        to = to.successors().get(0);
      }
      pending.put(to, Jump.along(from, to, taken, terminator.location()));
    }
    terminator.erase();
    old.instructions().stream()
        .filter(code -> code.opcode() != Opcode.PHI)
        .forEach(current::append);
    return pending;
  }

  /**
   * Passing such blocks by lets breaks and returns share a jump, so that the loop needs no flag.
   */
  private boolean isEmptyWayOut(Block old) {
    return loop != null
        && !loop.contains(old)
        && old.isTerminated()
        && old.terminator().opcode() == Opcode.JUMP
        && !loops.isHeader(old)
        && requireNonNull(forwardEdges.get(old)) == 1
        && old.instructions().size() == 1;
  }

  private Block open(String name) {
    current = function.addBlock(name);
    if (arm != null) {
      arms.put(current, arm);
    }
    return current;
  }

  private static void branch(Block from, Jump jump, Block ifTaken, Block otherwise) {
    boolean holds = jump.taken().holds();
    Builder.atEnd(from, jump.location())
        .branch(jump.taken().condition(), holds ? ifTaken : otherwise, holds ? otherwise : ifTaken);
  }
}
