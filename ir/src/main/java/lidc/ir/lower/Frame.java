package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Location;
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
