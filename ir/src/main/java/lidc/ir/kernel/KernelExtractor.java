package lidc.ir.kernel;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import lidc.ir.calls.CallTree;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Variable;
import lidc.ir.opt.FunctionPass;
import lidc.ir.opt.PromoteVariables;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.opt.SimplifyControl;
import lidc.ir.pointer.Access;
import lidc.ir.pointer.Dispatch;
import lidc.ir.pointer.PointerArithmetic;
import lidc.ir.pointer.PointerParts;
import lidc.ir.pointer.PointsTo;
import lidc.ir.pointer.Transfers;
import lidc.ir.print.PrintExpander;
import lidc.ir.source.Diagnostics;

/** Makes the kernel of a top function. Its ports follow from the source alone. */
public final class KernelExtractor {
  private static final List<FunctionPass> CLEAN_UP =
      List.of(
          new RemoveDeadCode(),
          new PromoteVariables(),
          new SimplifyControl(),
          new RemoveDeadCode());

  private KernelExtractor() {}

  /**
   * What extraction takes from the command line.
   *
   * @param globalPorts the globals that {@code --port} names
   * @param guardWrites whether a store past its object is dropped
   * @param resetMemories whether inner arrays get their initial contents again after a reset
   */
  public record Options(
      Set<String> globalPorts,
      OptionalInt stackDepth,
      boolean guardWrites,
      boolean resetMemories) {}

  /** Gives a kernel whose control flow is still the source's, or rejects the input. */
  public static Kernel extract(
      Program program, Function top, Options options, Diagnostics diagnostics) {
    var refusals = new Refusals(diagnostics);
    refusals.checkHeading(top);
    CallTree calls = CallTree.of(top, options.stackDepth(), diagnostics);
    Inliner.Result inlined = Inliner.inline(calls.top(), refusals);
    List<Function> bodies = inlined.bodies();
    Optional<Variable> status = Stops.expand(inlined);
    bodies.forEach(PointerFolding::promoteAndFold);
    Optional<Memory> console = PrintExpander.expand(bodies, diagnostics);
    Transfers.expand(bodies);
    Map<Variable, Signature.Array> streams = StreamCalls.expand(inlined, diagnostics);
    bodies.forEach(body -> refuseWhatIsLeft(body, refusals));
    bodies.forEach(PointerArithmetic::storeAsIntegers);

    var pointsTo = new PointsTo(bodies);
    var parts = new PointerParts(pointsTo);
    var rules = new HardwareRules(pointsTo, refusals);
    bodies.forEach(rules::checkTargets);
    List<Access> accesses =
        bodies.stream().flatMap(body -> Dispatch.of(body, pointsTo, parts).stream()).toList();
    var uses = new ObjectUses(inlined.body(), accesses);
    var ports =
        new PortRequests(
            program, inlined, uses, options.globalPorts(), streams.keySet(), diagnostics);
    var partitions = new PartitionRequests(inlined, uses, ports, diagnostics);
    var obeyed = new HashSet<>(ports.obeyed());
    obeyed.addAll(partitions.read());
    PragmaWarnings.report(program, calls, obeyed, diagnostics);
    rules.checkPorts(bodies, uses, ports);
    diagnostics.stopIfErrors();

    if (options.guardWrites()) {
      WriteGuards.insert(accesses, ports, parts);
    }
    bodies.forEach(new PointerArithmetic(pointsTo, parts)::rewrite);
    Kernel kernel =
        new ObjectBinder(inlined, uses, ports, partitions, parts, streams, diagnostics)
            .bind(status, console);
    diagnostics.stopIfErrors();
    PragmaWarnings.reportClaims(program, kernel, diagnostics);
    bodies.forEach(body -> CLEAN_UP.forEach(pass -> pass.run(body)));
    return options.resetMemories() ? RestoreMemories.in(kernel, program) : kernel;
  }

  private static void refuseWhatIsLeft(Function body, Refusals refusals) {
    for (Instruction instruction : body.instructions()) {
      if (instruction.opcode() == Opcode.CALL
          && !instruction.callee().isDefined()
          && instruction.external() == null) {
        refusals.undefinedCall(instruction, instruction.callee().name());
        instruction.replaceWith(new Undefined(instruction.type()));
      }
    }
  }
}
