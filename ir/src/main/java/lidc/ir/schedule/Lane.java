package lidc.ir.schedule;

import java.util.ArrayList;
import java.util.Collections;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import lidc.ir.system.Stage;

/**
 * The fewest registers that carry a stream from the cycles in which it is written to those in which
 * it is read. Every token passes a row of stages, which need no multiplexer, and stays in each as
 * long as it may. One that must leave the last stage before it is read spills into a shift
 * register, from which a tap picks it. Tokens count from the first that is read; stages and spills
 * from 1.
 */
public final class Lane {
  private static final long LONG_AGO = Integer.MIN_VALUE;

  private final Times written;
  private final Times read;
  private final int tokens;
  private final Stage.Source source;
  private final int early;
  private final int stages;
  private final Times taps;

  /**
   * Each token must be read at least {@code leastStages} cycles after it is written.
   *
   * @param tokens those that are there at reset
   * @param source unless it is the lane's own, the first stage loads just when a token is written
   */
  public Lane(Times written, Times read, int tokens, Stage.Source source, int leastStages) {
    this.written = written;
    this.tokens = tokens;
    this.source = source;
    early = tokens + (source == Stage.Source.PRIMED_REGISTER ? 1 : 0);
    this.read =
        Times.of(
            Math.max(read.prefix(), early + written.prefix()),
            read.perPeriod(),
            read.period(),
            read::at);
    long quickest = Long.MAX_VALUE;
    for (int n = tokens; n < this.read.listed().size(); n++) {
      quickest = Math.min(quickest, read.at(n) - writtenAt(n));
    }
    if (quickest < leastStages
        || written.perPeriod() != read.perPeriod()
        || written.period() != read.period()) {
      throw new IllegalArgumentException("the words starve or flood a wire");
    }
    long fullest = Collections.max(backlog(this::writtenAt).listed());
    stages = (int) Math.max(leastStages, Math.min(fullest, quickest));
    taps = backlog(n -> leaves(stages, n));
  }

  public int stages() {
    return stages;
  }

  public int spills() {
    return Math.toIntExact(Collections.max(taps.listed()));
  }

  public int registers() {
    return stages + spills();
  }

  /** When a stage loads: whenever it has no token to keep, since that is often always. */
  public Word load(int stage) {
    return Word.of(
        leaves(stage, read.prefix()),
        read.period(),
        (ones, length) -> {
          ones.set(0, length);
          for (long n = 0; leaves(stage - 1, n) < length; n++) {
            long from = Math.max(0, leaves(stage - 1, n) + 1);
            ones.clear((int) from, (int) Math.max(from, leaves(stage, n)));
          }
        });
  }

  /** When the spills shift. */
  public Word spill() {
    return Times.of(read.prefix(), read.perPeriod(), read.period(), n -> leaves(stages, n))
        .word(n -> taps.at(n) > 0);
  }

  /** One bit of the number of the spill that is read, where 0 is the last stage. */
  public Word tap(int bit) {
    return read.word(n -> ((taps.at(n) >> bit) & 1) != 0);
  }

  /** The register that has an initial token at reset; the spills follow the stages. */
  public int home(int token) {
    return IntStream.rangeClosed(1, stages)
        .filter(stage -> leaves(stage, token) >= 0)
        .findFirst()
        .orElseGet(
            () ->
                stages
                    + (int)
                        IntStream.range(token, tokens).filter(n -> leaves(stages, n) < 0).count());
  }

  private long writtenAt(long token) {
    return token < tokens ? LONG_AGO : token < early ? -1 : written.at(token - early);
  }

  /** In time for the reader, and before the tokens behind it fill all the stages up to this one. */
  private long leaves(int stage, long token) {
    if (stage > 0 && source == Stage.Source.BLOCK_REGISTER && token + stage <= tokens) {
      return LONG_AGO;
    }
    return Math.min(read.at(token) - (stages - stage), writtenAt(token + stage));
  }

  /** For each token, how many from it on have passed some point before the cycle of its reading. */
  private Times backlog(LongUnaryOperator passes) {
    var counts = new ArrayList<Long>();
    long next = 0;
    for (int n = 0; n < read.listed().size(); n++) {
      next = Math.max(next, n);
      while (passes.applyAsLong(next) < read.at(n)) {
        next++;
      }
      counts.add(next - n);
    }
    return new Times(counts, read.perPeriod(), 0);
  }
}
