package lidc.sim.port;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Signature;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;

/**
 * Runs the calls of a circuit that has streams, or whose calls overlap. The test bench needs each
 * result before it makes the next call, so one copy of the circuit answers it, without stalls and
 * one call at a time. A second copy, which is the one that is shown, gets the same calls as soon as
 * it takes them, under stalls, and must give the same.
 */
final class PipelinedRunner implements ClockedRunner {
  private static final double NANOSECONDS = 1e9;

  /**
   * The words that a stream of the second copy must have moved in a call, and those that it has.
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Tokens(long call, int position, long[] expected, long[] got) {}

  private final Signature signature;
  private final long maxCycles;
  private final Outside alone;
  private final Outside shown;
  private final Deque<Tokens> unchecked = new ArrayDeque<>();

  /** The arrays of the second copy, and what they must hold once its calls have ended. */
  private long[][] held = {};

  private long[][] expected = {};
  private long calls;
  private long nanoseconds;

  PipelinedRunner(FlatNetlist netlist, PortMap ports, RunSettings settings, DeadlockReport report) {
    signature = ports.signature();
    var calm = new RunSettings(settings.memoryLatency(), 0, settings.seed(), settings.maxCycles());
    shown = new Outside(netlist, ports, settings, report);
    alone =
        settings.stall() == 0 && !signature.calls().overlap()
            ? shown
            : new Outside(netlist, ports, calm, report);
    maxCycles = settings.maxCycles();
  }

  @Override
  public Outcome call(long[] inputs, long[][] arrays) {
    long begin = System.nanoTime();
    long[][] before = copy(arrays);
    calls++;
    try {
      Outcome outcome = answer(inputs, arrays, before);
      if (!alone.equals(shown)) {
        repeat(inputs, before, copy(arrays), outcome.outputs());
      }
      return outcome;
    } finally {
      nanoseconds += System.nanoTime() - begin;
    }
  }

  private Outcome answer(long[] inputs, long[][] arrays, long[][] before) {
    var results = new ArrayList<Long>();
    try {
      alone.reset();
      long first = alone.edges();
      alone.limit(
          alone.equals(shown) ? maxCycles : first + Math.min(maxCycles, Long.MAX_VALUE - first));
      alone.start(inputs, arrays, results::addAll);
      first = signature.calls() == Signature.Calls.FREE_RUNNING ? first : alone.edges() - 1;
      alone.drain();
      return new Outcome(
          results, Math.max(1, alone.edges() - first), alone.simulator.takePrinted());
    } catch (CheckFailedException failure) {
      if (!alone.equals(shown)) {
        // For the waveform; this copy most likely fails alike.
        finish();
        shown.start(inputs, before, unused -> {});
        shown.drain();
      }
      throw failure;
    }
  }

  /** A call overlaps those before it only if the test bench has left the arrays as they were. */
  private void repeat(long[] inputs, long[][] before, long[][] after, List<Long> outputs) {
    if (calls == 1 || changedArray(expected, before).isPresent()) {
      finish();
      held = before;
    }
    held = held.clone();
    for (int i = 0; i < before.length; i++) {
      if (isStream(i)) {
        long[] moved = Arrays.copyOf(after[i], (int) after[i][0] + 1);
        held[i] = signature.arrays().get(i).written() ? new long[moved.length] : moved.clone();
        held[i][0] = 0;
        unchecked.add(new Tokens(calls, i, moved, held[i]));
      }
    }
    expected = after;
    long number = calls;
    shown.start(inputs, held, results -> checkResults(number, outputs, results));
    shown.simulator.takePrinted();
    checkTokens(false);
  }

  @Override
  public void finish() {
    shown.drain();
    checkTokens(true);
    OptionalInt changed = changedArray(expected, held);
    if (changed.isPresent()) {
      throw differs(
          "'" + signature.arrays().get(changed.getAsInt()).memory().name() + "' ends up different");
    }
  }

  private void checkResults(long call, List<Long> right, List<Long> got) {
    int last = right.size() - 1;
    boolean hasStopped =
        last >= 0
            && signature.outputs().get(last).origin() instanceof Signature.FromStatus
            && right.get(last) != 0;
    int from = hasStopped ? last : 0;
    if (!right.subList(from, right.size()).equals(got.subList(from, got.size()))) {
      throw differs("call " + call + " gives other results");
    }
  }

  private void checkTokens(boolean all) {
    while (!unchecked.isEmpty()
        && (all || unchecked.element().got()[0] == unchecked.element().expected()[0])) {
      Tokens tokens = unchecked.remove();
      if (!Arrays.equals(tokens.expected(), tokens.got())) {
        String name = signature.arrays().get(tokens.position()).memory().name();
        throw differs("call " + tokens.call() + " moves other tokens through '" + name + "'");
      }
    }
  }

  private OptionalInt changedArray(long[][] some, long[][] others) {
    return IntStream.range(0, some.length)
        .filter(i -> !isStream(i) && !Arrays.equals(some[i], others[i]))
        .findFirst();
  }

  private boolean isStream(int position) {
    return signature.arrays().get(position).memory().isStream();
  }

  private static CheckFailedException differs(String what) {
    return new CheckFailedException(
        Diagnostic.error(
            Location.NONE, "mismatch: with stalls, or with calls back to back, " + what));
  }

  private static long[][] copy(long[][] arrays) {
    return Arrays.stream(arrays).map(long[]::clone).toArray(long[][]::new);
  }

  @Override
  public OptionalLong elapsed() {
    return signature.calls().overlap()
        ? OptionalLong.of(Math.max(0, shown.edges() - 1))
        : OptionalLong.empty();
  }

  @Override
  public Simulator simulator() {
    return shown.simulator;
  }

  @Override
  public void watch(Watcher watcher) {
    shown.watchers.add(watcher);
  }

  @Override
  public long edges() {
    return shown.edges();
  }

  @Override
  public double seconds() {
    return nanoseconds / NANOSECONDS;
  }
}
