package lidc.ir.opt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.SsaRepair;

/**
 * Turns a loop that is tested at the top into a guard and a do-while loop: the header is copied to
 * the preheader, and the original becomes the latch. Only a small header without effects is copied.
 * Reshapes control, so it must run before restructuring.
 */
public final class RotateLoops implements FunctionPass {
  private static final int BUDGET = 24;

  /** An old header, its copy, and the copy's value for each of the old header's. */
  private record Rotation(Block test, Block guard, Map<Instruction, Value> copies) {}

  @Override
  public String name() {
    return "rotate-loops";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    List<Loop> loops =
        LoopForest.withPreheaders(function).innermostFirst().stream()
            .filter(RotateLoops::isWorthRotating)
            .toList();
    List<Rotation> rotations = loops.stream().map(RotateLoops::rotate).toList();
    DominatorTree dominators = DominatorTree.of(function);
    // A copy may be a value of an earlier header, whose new uses are then mended in their turn.
    rotations.forEach(rotation -> mendUses(rotation, dominators));
  }

  private static boolean isWorthRotating(Loop loop) {
    List<Block> latches = loop.latches();
    return !(latches.size() == 1 && leaves(latches.get(0), loop))
        && leaves(loop.header(), loop)
        && Cost.isHarmlessWithin(loop.header(), BUDGET)
        && !movesClaimedRead(loop.header());
  }

  /** The header's reads go to the end of the iteration before, which shortens their distances. */
  private static boolean movesClaimedRead(Block header) {
    LoopSource source = header.loop();
    return source != null
        && source.pragmas().stream().anyMatch(pragma -> pragma.name().equals("dependence"))
        && header.instructions().stream().anyMatch(step -> step.opcode() == Opcode.READ);
  }

  private static boolean leaves(Block block, Loop loop) {
    return !block.successors().stream().allMatch(loop::contains);
  }

  private static Rotation rotate(Loop loop) {
    Block test = loop.header();
    Block guard = loop.preheader().orElseThrow();
    var copies = new LinkedHashMap<Instruction, Value>();
    UnaryOperator<Value> copyOf =
        value -> value instanceof Instruction old ? copies.getOrDefault(old, old) : value;
    guard.terminator().erase();
    for (Instruction instruction : test.instructions()) {
      if (instruction.opcode() == Opcode.PHI) {
        copies.put(instruction, instruction.incoming(guard));
        instruction.removeIncoming(guard);
      } else {
        Instruction copy = instruction.blankCopy();
        instruction.operands().forEach(operand -> copy.addOperand(copyOf.apply(operand)));
        instruction.blocks().forEach(copy::addTarget);
        guard.append(copy);
        copies.put(instruction, copy);
      }
    }
    for (Block successor : test.successors()) {
      successor.phis().forEach(phi -> phi.addIncoming(guard, copyOf.apply(phi.incoming(test))));
      if (loop.contains(successor)) {
        successor.setLoop(test.loop());
      }
    }
    test.setLoop(null);
    return new Rotation(test, guard, copies);
  }

  private static void mendUses(Rotation rotation, DominatorTree dominators) {
    for (Map.Entry<Instruction, Value> entry : rotation.copies().entrySet()) {
      Instruction original = entry.getKey();
      var definitions = new LinkedHashMap<Block, Value>();
      definitions.put(rotation.guard(), entry.getValue());
      definitions.put(rotation.test(), original);
      var repair = new SsaRepair(dominators, original, definitions);
      original.users().forEach(user -> repair.rewrite(user, original));
    }
  }
}
