package lidc.verilog.island;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.schedule.Word;
import lidc.verilog.system.Counters;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * All words of one island. They share one counter of steps, which goes through the longest start-up
 * once and then round their common period; each distinct word is a table that it indexes.
 */
final class Sequencer {
  private static final int INDEX_BITS = 6;
  private static final int LONGEST_COMMENT = 80;

  private final ModuleBuilder m;
  private final Wire run;
  private final Map<Word, ForwardWire> digits = new LinkedHashMap<>();

  /** {@code run} is high in the cycles that are steps. */
  Sequencer(ModuleBuilder m, Wire run) {
    this.m = m;
    this.run = run;
  }

  /** The word's digit for the current step, also while that is frozen. */
  Wire digit(Word word) {
    if (word.startUp().isEmpty() && word.period().length() == 1) {
      return m.bit(word.at(0));
    }
    return digits.computeIfAbsent(word, unused -> m.wire("word" + digits.size(), 1));
  }

  /** High at the clock edges at which the word's ones take effect. */
  Wire enable(Word word) {
    return run.and(digit(word));
  }

  Wire run() {
    return run;
  }

  /** Builds the counter, once every word is known. */
  void finish() {
    if (digits.isEmpty()) {
      return;
    }
    int startUp =
        digits.keySet().stream().mapToInt(word -> word.startUp().length()).max().orElseThrow();
    int steps =
        startUp
            + digits.keySet().stream()
                .mapToInt(word -> word.period().length())
                .reduce(1, ArithmeticUtils::lcm);
    Register step = m.register("step", Counters.bitsFor(steps - 1L), 0);
    // No earlier step has all the ones of the last.
    Wire isLast = step.or(step.constant(~(steps - 1L))).all();
    step.loadWhen(run, isLast.mux(step.constant(startUp), step.add(1)));
    digits.forEach(
        (word, digit) -> {
          digit.drive(table(word, step, 0));
          if (word.toString().length() <= LONGEST_COMMENT) {
            digit.comment(word.toString());
          }
        });
  }

  /**
   * The digit that {@code index} counts from the {@code first}. Equal stretches share their logic.
   */
  private Wire table(Word word, Wire index, int first) {
    if (index.width() > INDEX_BITS) {
      Wire rest = index.low(index.width() - 1);
      return index
          .high(1)
          .mux(table(word, rest, first + (1 << rest.width())), table(word, rest, first));
    }
    int length = 1 << index.width();
    long bits =
        IntStream.range(0, length)
            .mapToLong(i -> word.at(first + i) ? 1L << i : 0)
            .reduce(0, (a, b) -> a | b);
    return bits == 0 || bits == Op.mask(length)
        ? m.bit(bits != 0)
        : m.constant(length, bits).lshr(index).bit(0);
  }
}
