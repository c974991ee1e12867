package lidc.ir.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Scope;
import org.jspecify.annotations.Nullable;

/** The order tokens of one region, at the point that lowering has reached in it. */
final class OrderTokens {
  /** The tokens of one order class. */
  private static final class State {
    /** Follows the last exclusive access; null if there has been none in this call. */
    @Nullable Channel barrier;

    /** Follow the reads since then. */
    final List<Channel> reads = new ArrayList<>();

    /** Whether one of those reads is sure to have waited for the barrier. */
    boolean barrierImplied;
  }

  private final Router router;
  private final Scope scope;
  private final @Nullable OrderTokens outer;
  private final Map<OrderClass, State> states = new LinkedHashMap<>();

  OrderTokens(Router router, Scope scope, @Nullable OrderTokens outer) {
    this.router = router;
    this.scope = scope;
    this.outer = outer;
  }

  /** What a read must wait for, if anything. */
  @Nullable Channel barrier(OrderClass orderClass) {
    return state(orderClass).barrier;
  }

  /** Joins the tokens of all accesses so far into one, which the next exclusive access takes. */
  Channel settle(OrderClass orderClass) {
    State state = state(orderClass);
    var all = new ArrayList<>(state.reads);
    if (state.barrier != null && !state.barrierImplied) {
      all.add(state.barrier);
    }
    Channel settled =
        all.isEmpty() ? router.trigger(scope) : router.join(all, scope, orderClass.name());
    setBarrier(orderClass, settled);
    return settled;
  }

  void setBarrier(OrderClass orderClass, Channel token) {
    State state = state(orderClass);
    state.barrier = token;
    state.barrierImplied = false;
    state.reads.clear();
  }

  /** Notes a read; {@code sure} says that the token never comes without the read. */
  void addRead(OrderClass orderClass, Channel token, boolean sure) {
    State state = state(orderClass);
    state.reads.add(token);
    state.barrierImplied |= sure;
  }

  /** The tokens of the reads in this region since its last exclusive access. */
  List<Channel> reads(OrderClass orderClass) {
    return List.copyOf(state(orderClass).reads);
  }

  private State state(OrderClass orderClass) {
    State state = states.get(orderClass);
    if (state == null) {
      state = new State();
      state.barrier = outer == null ? null : outer.barrier(orderClass);
      states.put(orderClass, state);
    }
    return state;
  }
}
