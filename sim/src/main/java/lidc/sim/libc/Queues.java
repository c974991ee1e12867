package lidc.sim.libc;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** The streams of {@code lidc/stream.h}. Each C object holds the number of its queue, from 1. */
public final class Queues implements Header {
  /** {@code bits} has nothing above the token's width. */
  public record Token(long bits, boolean isLast) {}

  /** One stream. */
  public static final class Queue {
    public final Deque<Token> waiting = new ArrayDeque<>();

    /** Takes a copy of each token that is read, if anyone is interested. */
    public @Nullable List<Token> taken;

    private boolean wasLast;
  }

  private final AddressSpace memory;
  private final List<Queue> queues = new ArrayList<>();

  Queues(AddressSpace memory) {
    this.memory = memory;
  }

  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "__lidc_pop" -> this::pop;
      case "__lidc_last" -> call -> of(call).wasLast ? 1 : 0;
      case "__lidc_push" -> Header.procedure(call -> push(call, false));
      case "__lidc_push_last" -> Header.procedure(call -> push(call, call.intArgument(4) != 0));
      case "__lidc_size" -> call -> of(call).waiting.size();
      default -> null;
    };
  }

  /** The stream that a pointer names. */
  public Queue at(long pointer, Location location) {
    long number = memory.load(pointer, Long.BYTES, location);
    if (number == 0) {
      queues.add(new Queue());
      number = queues.size();
      memory.store(pointer, Long.BYTES, number, location);
    } else if (number < 0 || number > queues.size()) {
      throw fault(location, "this stream was never set up; start it as {0}");
    }
    return queues.get((int) number - 1);
  }

  private long pop(HostCall call) {
    Queue queue = of(call);
    Token token = queue.waiting.poll();
    if (token == null) {
      throw fault(
          call.location(),
          "the stream is empty, so this read would wait for ever; write its tokens before the call. For a kernel"
              + " that never ends, make one round the function, with '#pragma HLS interface ap_ctrl_none port=return'");
    }
    queue.wasLast = token.isLast();
    if (queue.taken != null) {
      queue.taken.add(token);
    }
    return token.bits();
  }

  private void push(HostCall call, boolean isLast) {
    long mask = -1L >>> (Long.SIZE - Byte.SIZE * call.intArgument(1));
    of(call).waiting.add(new Token(call.argument(3) & mask, isLast));
  }

  private Queue of(HostCall call) {
    return at(call.argument(0), call.location());
  }

  private static CheckFailedException fault(Location location, String message) {
    return new CheckFailedException(Diagnostic.error(location, message));
  }
}
