package lidc.ir.opt;

import lidc.ir.cdfg.Function;
import lidc.ir.flow.Edges;
import lidc.ir.opt.peephole.Peephole;

/**
 * Applies the local rules of {@code lidc.ir.opt.peephole}, and leaves no dead code. Keeps the
 * structured form.
 */
public final class SimplifyInstructions implements FunctionPass {
  @Override
  public String name() {
    return "simplify-instructions";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    new RemoveDeadCode().run(function);
    Peephole.simplify(function);
    new RemoveDeadCode().run(function);
  }
}
