package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.function.UnaryOperator;
import lidc.ir.handshake.Channel;
import org.jspecify.annotations.Nullable;

/** A channel in a replay. It offers one token at a time, and at most one in a cycle. */
final class TimedChannel {
  final boolean isConstant;
  private final TimedUnit producer;
  private @Nullable TimedUnit consumer;
  private @Nullable Moment offered;
  private Moment taken = Moment.LONG_AGO;

  TimedChannel(Channel channel, TimedUnit producer) {
    isConstant = channel.isConstant();
    this.producer = producer;
    offered = isConstant ? Moment.LONG_AGO : null;
  }

  void connect(TimedUnit unit) {
    consumer = unit;
  }

  boolean hasToken() {
    return offered != null;
  }

  Moment offered() {
    return requireNonNull(offered);
  }

  Moment taken() {
    return taken;
  }

  void offer(Moment at) {
    offered = at.notBefore(taken, 1, Moment.Reason.NEXT_TOKEN, producer.node, 1);
    requireNonNull(consumer).wake();
  }

  void take(Moment at) {
    if (!isConstant) {
      taken = at;
      offered = null;
      producer.wake();
    }
  }

  void shift(UnaryOperator<Moment> later) {
    if (!isConstant) {
      taken = later.apply(taken);
      offered = offered == null ? null : later.apply(offered);
    }
  }
}
