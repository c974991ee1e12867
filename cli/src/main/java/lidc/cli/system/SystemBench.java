package lidc.cli.system;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import lidc.cli.output.RunReport;
import lidc.ir.netlist.Op;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Network;
import lidc.sim.call.Spool;
import lidc.sim.port.RunSettings;
import lidc.sim.stream.StreamComparison;
import lidc.sim.stream.StreamRunner;
import lidc.sim.stream.Transfers;
import org.jspecify.annotations.Nullable;

/**
 * Runs a system, and checks each output stream against that of the same blocks with wires that take
 * no time. Inputs get the file's tokens, or seeded random ones.
 */
public final class SystemBench {
  /** The tokens that the busiest port moves if nothing says how long to run. */
  private static final long USUAL_TOKENS = 400;

  /** An output that does not depend on the inputs never ends, so it is cut off. */
  private static final long MOST_OUTPUTS_FOR_AN_INPUT = 4;

  private static final long MOST_TOKENS = 200_000_000;

  private final SystemDesign design;
  private final List<Network.Terminal> terminals;
  private final List<List<Long>> stimulus = new ArrayList<>();
  private final List<Transfers> expected;
  private final List<Long> wanted;

  /**
   * Makes the reference run. Without {@code iterations}, the file's stimulus or a default decides.
   */
  public SystemBench(
      SystemDesign design,
      RunSettings settings,
      @Nullable Long iterations,
      Diagnostics diagnostics) {
    this.design = design;
    Network network = design.network();
    terminals = network.terminals();
    if (terminals.stream().allMatch(Network.Terminal::isInput)) {
      throw diagnostics.fatal(
          network.location(),
          "'" + network.name() + "' has no output, so a run could check nothing");
    }
    long count = iterations != null ? iterations : usualIterations();
    if (eachTerminal().anyMatch(i -> count > MOST_TOKENS / tokensPerIteration(i))) {
      throw diagnostics.fatal(
          network.location(),
          "a run of " + count + " iterations moves over " + MOST_TOKENS + " tokens at one port");
    }
    var random = new SplittableRandom(settings.seed());
    eachTerminal()
        .forEach(
            i ->
                stimulus.add(
                    tokensFor(
                        terminals.get(i),
                        count * tokensPerIteration(i),
                        iterations != null,
                        random.split())));
    long given = stimulus.stream().mapToLong(List::size).sum();
    List<Long> limits =
        eachTerminal()
            .mapToObj(
                i ->
                    terminals.get(i).isInput()
                        ? 0
                        : count * tokensPerIteration(i)
                            + (given == 0 ? 0 : MOST_OUTPUTS_FOR_AN_INPUT * (given + USUAL_TOKENS)))
            .toList();
    StreamRunner reference =
        design.reference(new RunSettings(1, 0, settings.seed(), settings.maxCycles()));
    expected =
        design.packet() == 0
            ? reference.run(stimulus, limits).streams()
            : packetByPacket(reference, limits);
    wanted =
        eachTerminal()
            .mapToObj(
                i ->
                    design.packet() > 0 && !terminals.get(i).isInput()
                        ? expected.get(i).count()
                        : Math.min(limits.get(i), expected.get(i).count()))
            .toList();
  }

  /** The reference is reset before each transaction. */
  private List<Transfers> packetByPacket(StreamRunner reference, List<Long> limits) {
    List<Transfers> all = eachTerminal().mapToObj(i -> new Transfers()).toList();
    for (long first = 0; ; first += design.packet()) {
      long start = first;
      List<List<Long>> packet =
          eachTerminal().mapToObj(i -> stimulusOf(i, start, start + design.packet())).toList();
      if (packet.stream().allMatch(List::isEmpty)) {
        return all;
      }
      List<Transfers> streams = reference.run(packet, limits).streams();
      eachTerminal().forEach(i -> all.get(i).addAll(streams.get(i)));
    }
  }

  /** What an input gets from one iteration up to another. */
  private List<Long> stimulusOf(int terminal, long from, long to) {
    List<Long> tokens = stimulus.get(terminal);
    LongUnaryOperator position =
        iteration -> Math.min(tokens.size(), iteration * tokensPerIteration(terminal));
    return tokens.subList((int) position.applyAsLong(from), (int) position.applyAsLong(to));
  }

  private long usualIterations() {
    long busiest = eachTerminal().mapToLong(this::tokensPerIteration).max().orElseThrow();
    return eachTerminal()
        .filter(i -> !terminals.get(i).stimulus().isEmpty())
        .mapToLong(
            i ->
                (terminals.get(i).stimulus().size() + tokensPerIteration(i) - 1)
                    / tokensPerIteration(i))
        .max()
        .orElse(Math.max(USUAL_TOKENS / busiest, Math.max(Long.SIZE / 2, 2 * design.packet())));
  }

  /** The file's tokens repeat if a number of iterations was asked for. */
  private static List<Long> tokensFor(
      Network.Terminal terminal, long count, boolean repeats, SplittableRandom random) {
    List<Long> given = terminal.stimulus();
    if (!terminal.isInput() || (!given.isEmpty() && !repeats)) {
      return given;
    }
    var tokens = new Spool();
    for (long n = 0; n < count; n++) {
      tokens.append(
          given.isEmpty()
              ? random.nextLong() & Op.mask(terminal.port().width())
              : given.get((int) (n % given.size())));
    }
    return tokens;
  }

  private long tokensPerIteration(int terminal) {
    return design.tokensPerIteration(terminals.get(terminal));
  }

  private IntStream eachTerminal() {
    return IntStream.range(0, terminals.size());
  }

  public SystemRun run(StreamRunner runner) {
    StreamRunner.Outcome outcome = runner.run(stimulus, wanted);
    List<SystemRun.Output> outputs =
        eachTerminal()
            .filter(i -> !terminals.get(i).isInput())
            .mapToObj(
                i ->
                    new SystemRun.Output(
                        terminals.get(i),
                        outcome.streams().get(i),
                        Math.min(wanted.get(i), outcome.streams().get(i).count()),
                        tokensPerIteration(i)))
            .toList();
    Diagnostic failure =
        eachTerminal()
            .mapToObj(
                i ->
                    StreamComparison.of(
                        terminals.get(i), expected.get(i), outcome.streams().get(i), wanted.get(i)))
            .flatMap(Optional::stream)
            .findFirst()
            .orElse(
                wanted.stream().anyMatch(count -> count > 0)
                    ? null
                    : Diagnostic.error(
                        design.network().location(),
                        "no output gave a token, even without wire latency, so nothing was checked"));
    return new SystemRun(
        design.network(),
        outputs,
        new RunReport(
            design.network().name(),
            List.of(outcome.cycles()),
            failure,
            "the built-in simulator",
            outcome.seconds()));
  }
}
