package lidc.ir.calls;

import java.util.HashSet;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;

/** Chooses the depth of each stack: a pragma's, else an inferred one, else the option's. */
final class StackDepths {
  /**
   * How many calls may be open at once.
   *
   * @param proven whether no run needs more
   * @param reason what a remark says of where the number comes from
   */
  record Depth(int calls, boolean proven, String reason) {}

  private final CallGraph graph;
  private final Bounds bounds;
  private final OptionalInt option;
  private final Diagnostics diagnostics;
  private final Set<Pragma> obeyed = new HashSet<>();

  StackDepths(CallGraph graph, OptionalInt option, Diagnostics diagnostics) {
    this.graph = graph;
    this.bounds = new Bounds(graph);
    this.option = option;
    this.diagnostics = diagnostics;
  }

  Set<Pragma> obeyed() {
    return obeyed;
  }

  Depth choose(Set<Function> members) {
    OptionalInt given = members.stream().flatMap(StackDepths::pragmas).mapToInt(this::obey).max();
    OptionalInt inferred = DepthProof.of(members, graph, bounds);
    if (inferred.isPresent() && inferred.getAsInt() <= given.orElse(Integer.MAX_VALUE)) {
      return new Depth(inferred.getAsInt(), true, "inferred from the arguments");
    }
    if (given.isPresent()) {
      return new Depth(given.getAsInt(), false, "given by the pragma");
    }
    return option.isPresent()
        ? new Depth(option.getAsInt(), false, "given by --stack-depth")
        : new Depth(
            CallTree.DEFAULT_STACK_DEPTH,
            false,
            "the default; set it with '#pragma lidc stack depth=N'");
  }

  /** Tells the user of a stack, at one of the calls that need it. */
  void remark(Instruction call, Depth depth) {
    diagnostics.report(
        Diagnostic.remark(
            call.location(),
            "the recursion of '"
                + call.callee().name()
                + "' has a stack of depth "
                + depth.calls()
                + " ("
                + depth.reason()
                + ")"
                + (depth.proven() ? "" : "; going deeper ends the call, and sets 'status'")));
  }

  private static Stream<Pragma> pragmas(Function function) {
    Stream<Pragma> inLoops =
        function.blocks().stream()
            .map(Block::loop)
            .filter(Objects::nonNull)
            .flatMap(loop -> loop.pragmas().stream());
    return Stream.concat(function.pragmas().stream(), inLoops)
        .filter(pragma -> pragma.name().equals("stack"));
  }

  private int obey(Pragma pragma) {
    obeyed.add(pragma);
    long depth = pragma.number("depth");
    if (depth < 1 || depth > CallTree.DEEPEST_STACK) {
      diagnostics.error(
          pragma.location(),
          "pragma 'stack' needs 'depth=N', with a whole number from 1 to "
              + CallTree.DEEPEST_STACK);
      return CallTree.DEFAULT_STACK_DEPTH;
    }
    return (int) depth;
  }
}
