package lidc.ir.kernel;

import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.opt.FunctionPass;
import lidc.ir.opt.PromoteVariables;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.opt.SimplifyControl;
import lidc.ir.source.Diagnostics;

/** Makes the kernel of a top function. Its ports follow from the source alone. */
public final class KernelExtractor {
  private KernelExtractor() {}

  /**
   * Gives a kernel whose control flow is still the source's, or rejects the input.
   *
   * @param portNames the globals that {@code --port} names
   */
  public static Kernel extract(
      Program program, Function top, Set<String> portNames, Diagnostics diagnostics) {
    var refusals = new Refusals(diagnostics);
    refusals.checkHeading(top);
    Inliner.Result inlined = Inliner.inline(top, refusals);
    Function body = inlined.body();
    PointerFolding.promoteAndFold(body);
    LibraryCalls.expand(body, refusals);

    var targets = new PointerTargets(body);
    var uses = new ObjectUses(body, targets);
    var ports = new PortRequests(program, inlined, uses, portNames, diagnostics);
    PragmaWarnings.report(program, inlined.functions(), ports.obeyed(), diagnostics);
    new HardwareRules(targets, ports, refusals).check(body);
    diagnostics.stopIfErrors();

    var indices = new PointerIndices(body, targets);
    Kernel kernel = new ObjectBinder(inlined, uses, ports, indices).bind();
    for (FunctionPass pass :
        List.of(
            new RemoveDeadCode(),
            new PromoteVariables(),
            new SimplifyControl(),
            new RemoveDeadCode())) {
      pass.run(body);
    }
    return kernel;
  }
}
