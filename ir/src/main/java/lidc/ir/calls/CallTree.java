package lidc.ir.calls;

import java.util.OptionalInt;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.flow.BlockOrder;
import lidc.ir.pointer.PointsTo;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;

/**
 * A top function under which every call is direct and none is recursive, no defined function is
 * variadic, and every object has a fixed size. The program's own functions are never changed.
 *
 * @param sources the functions of the program that the tree was made from
 * @param obeyed the pragmas that had an effect
 */
public record CallTree(Function top, Set<Function> sources, Set<Pragma> obeyed) {
  public static final int DEFAULT_STACK_DEPTH = 64;
  public static final int DEEPEST_STACK = 1 << 20;

  /**
   * Gives the tree of a function, or rejects the input.
   *
   * @param stackDepth for each recursion whose depth is neither inferred nor given by a pragma
   */
  public static CallTree of(Function top, OptionalInt stackDepth, Diagnostics diagnostics) {
    var source = new CallGraph(top);
    if (source.recursions().isEmpty() && source.functions().stream().allMatch(CallTree::isPlain)) {
      return new CallTree(top, source.functions(), Set.of());
    }
    var linker = new Linker(top, diagnostics);
    PointsTo pointsTo = IndirectCalls.resolve(linker, diagnostics);
    var graph = new CallGraph(linker.top());
    Allocation.fixAll(linker.allocations(), graph, pointsTo, diagnostics);
    diagnostics.stopIfErrors();

    var depths = new StackDepths(graph, stackDepth, diagnostics);
    Function flat = Recursion.removeAll(graph, depths);
    diagnostics.stopIfErrors();
    return new CallTree(flat, linker.sources(), depths.obeyed());
  }

  private static boolean isPlain(Function function) {
    return !function.has(Function.Trait.VARIADIC)
        && BlockOrder.instructions(function).stream()
            .noneMatch(
                instruction ->
                    Allocation.concerns(instruction)
                        || Linker.isLongJump(instruction)
                        || (instruction.opcode() == Opcode.CALL
                            && CallGraph.target(instruction) == null));
  }
}
