package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Optional;
import java.util.Queue;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.marked.Pace;
import org.jspecify.annotations.Nullable;

/** The entry, the exit and the calls of one function in a replay. It runs one call at a time. */
final class TimedFunction {
  /** A call of this function. */
  final class Call extends TimedStorage {
    Call(Node node, Queue<TimedUnit> agenda, Pace pace) {
      super(node, agenda, pace);
    }

    @Override
    void request() {
      if (caller == null) {
        Moment at = whenIdle(earliestIntake());
        takeIn(at);
        caller = this;
        start(at);
      }
    }

    /** The function, while this call has it. */
    Optional<Scope> running() {
      return equals(caller) ? Optional.of(requireNonNull(entry).node.scope()) : Optional.empty();
    }
  }

  private @Nullable TimedStorage entry;
  private @Nullable Call caller;
  private @Nullable Moment pending;
  private Moment ended = Moment.LONG_AGO;

  /** An entry holds each argument in one slot. */
  TimedUnit entry(Node node, Queue<TimedUnit> agenda) {
    var pace = new Pace(Collections.nCopies(node.outputs().size(), 1), 1, 1);
    entry =
        new TimedStorage(node, agenda, pace) {
          @Override
          void request() {
            if (pending != null) {
              Moment at = pending.notBefore(earliestIntake());
              pending = null;
              takeIn(at);
              emit(at, -1);
            }
          }
        };
    return entry;
  }

  TimedUnit exit(Node node, Queue<TimedUnit> agenda) {
    return new TimedUnit(node, agenda) {
      @Override
      void advance() {
        if (hasAllInputs()) {
          ended = lastOffer();
          takeAll(ended);
          if (caller != null) {
            caller.emit(ended, 1);
            caller = null;
          }
        }
      }
    };
  }

  /** The first moment from {@code at} on in which a call can start. */
  Moment whenIdle(Moment at) {
    return at.notBefore(ended, 1, Moment.Reason.LATENCY, requireNonNull(entry).node, 0);
  }

  void start(Moment at) {
    pending = at;
    requireNonNull(entry).wake();
  }

  /** When the last call ended. */
  Moment ended() {
    return ended;
  }
}
