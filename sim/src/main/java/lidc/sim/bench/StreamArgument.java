package lidc.sim.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Signature;
import lidc.sim.libc.Queues;

/**
 * The tokens that the C source moves through one stream in one call. Each runner must do the same.
 */
final class StreamArgument {
  private final Signature.Array port;
  private final Queues.Queue queue;
  private final int before;
  private final List<Queues.Token> moved = new ArrayList<>();

  /** Before the source runs. */
  StreamArgument(Signature.Array port, Queues.Queue queue) {
    this.port = port;
    this.queue = queue;
    before = queue.waiting.size();
    queue.taken = port.read() ? moved : null;
  }

  /** After it has run, gives a runner's words at the start of the call. */
  long[] start() {
    queue.taken = null;
    Iterator<Queues.Token> newest = queue.waiting.descendingIterator();
    if (port.written()) {
      IntStream.range(before, queue.waiting.size()).forEach(unused -> moved.add(newest.next()));
      Collections.reverse(moved);
    }
    long[] words = port.written() ? new long[1 + moved.size()] : end();
    words[0] = 0;
    return words;
  }

  /** And those at its end. */
  long[] end() {
    Memory stream = port.memory();
    return LongStream.concat(
            LongStream.of(moved.size()),
            moved.stream()
                .mapToLong(
                    token ->
                        token.bits()
                            | (token.isLast() && stream.hasLast() ? 1L << stream.dataWidth() : 0)))
        .toArray();
  }

  /**
   * What differs first, as its name and both values. If nothing does, the program goes on with the
   * runner's tokens.
   */
  Optional<List<String>> difference(long[] expected, long[] got) {
    String name = "'" + port.memory().name() + "'";
    for (int i = 1; i <= Math.min(expected[0], got[0]); i++) {
      Queues.Token right = token(expected[i]);
      Queues.Token other = token(got[i]);
      if (right.isLast() != other.isLast()
          || ElementType.of(port)
              .difference(new long[] {right.bits()}, new long[] {other.bits()}, 0)
              .isPresent()) {
        return Optional.of(
            List.of("token " + (i - 1) + " of " + name, describe(right), describe(other)));
      }
    }
    if (expected[0] != got[0]) {
      return Optional.of(
          List.of(
              "the count of tokens of " + name, Long.toString(expected[0]), Long.toString(got[0])));
    }
    if (port.written()) {
      moved.forEach(unused -> queue.waiting.removeLast());
      Arrays.stream(got).skip(1).mapToObj(this::token).forEach(queue.waiting::add);
    }
    return Optional.empty();
  }

  private Queues.Token token(long word) {
    long mask = -1L >>> (Long.SIZE - port.memory().dataWidth());
    return new Queues.Token(word & mask, (word & ~mask) != 0);
  }

  private String describe(Queues.Token token) {
    return ElementType.of(port).format(new long[] {token.bits()}, 0)
        + (token.isLast() ? " (last)" : "");
  }
}
