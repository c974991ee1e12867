package lidc.ir.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A region that is being lowered.
 *
 * @param loose tokens that the end of the call must wait for, and that nothing else takes
 * @param turns the token that gives the next read of a memory its turn at the port
 */
record Frame(Scope scope, OrderTokens order, List<Channel> loose, Map<Memory, Channel> turns) {
  static Frame open(Router router, Scope scope, @Nullable Frame outer) {
    var order = new OrderTokens(router, scope, outer == null ? null : outer.order());
    return new Frame(scope, order, new ArrayList<>(), new HashMap<>());
  }
}
