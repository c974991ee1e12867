package lidc.ir.opt.peephole;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import org.jspecify.annotations.Nullable;

/**
 * A family of rewrites. Every rule makes its instruction simpler, narrower or more canonical, so
 * that no sequence of rules comes back to its start.
 */
interface Rules {
  /**
   * Gives a value equal to the instruction's, or null, having built nothing, if no rule fits.
   *
   * @param build builds just before the instruction
   */
  @Nullable Value rewrite(Instruction instruction, Builder build);
}
