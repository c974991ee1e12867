package lidc.ir.structure;

import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Fact;
import lidc.ir.source.Location;

/**
 * Edges to one old block that have been passed in the new layout, and whose target is still to be
 * laid out. Of the jumps that are pending at one place, exactly one is taken.
 *
 * @param taken whether this is the one; not kept up while no other jump is pending
 * @param arguments a value for each phi of the target, meaningful only if the jump is taken
 * @param edges how many of the old edges it stands for
 */
record Jump(Block target, Fact taken, List<Value> arguments, int edges, Location location) {
  static final Fact ALWAYS = new Fact(Constant.TRUE, true);
  static final Fact NEVER = new Fact(Constant.FALSE, true);

  static Jump along(Block from, Block to, Fact taken, Location location) {
    return new Jump(
        to, taken, to.phis().stream().map(phi -> phi.incoming(from)).toList(), 1, location);
  }

  Jump takenIf(Fact fact) {
    return new Jump(target, fact, arguments, edges, location);
  }
}
