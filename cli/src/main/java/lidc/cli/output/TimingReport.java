package lidc.cli.output;

import static java.util.Comparator.comparingInt;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.cli.pipeline.Design;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.Pin;
import lidc.ir.ports.SystemPorts;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Clock;
import lidc.ir.system.Network;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.ir.timing.CriticalPath.Step;
import lidc.ir.timing.DesignTiming;
import lidc.verilog.unit.OperatorLatencies;

/** The critical path of each clock of a design, for people and for programs. */
public final class TimingReport {
  /** The port of a design's only clock. */
  private static final String ONLY_CLOCK = "clk";

  private static final int MOST_NOTES = 16;

  /** The ports are those that belong to the clock, if the design has several. */
  private record Timed(String clock, int period, CriticalPath path, List<Pin> ports) {}

  private final Location whole;
  private final List<Timed> clocks;

  private TimingReport(Location whole, List<Timed> clocks) {
    this.whole = whole;
    this.clocks = clocks;
  }

  public static TimingReport of(Design design) {
    var timed = new Timed(ONLY_CLOCK, design.settings().period(), design.criticalPath(), List.of());
    return new TimingReport(design.kernel().body().location(), List.of(timed));
  }

  /** A register of the terminal's clock stands behind each port. */
  public static TimingReport of(Network network, SystemPorts ports, NetModule top, Target target) {
    var timing = new DesignTiming(top, target);
    var clocks = new ArrayList<Timed>();
    for (Clock clock : network.clocks()) {
      List<Pin> own =
          ports.streams().stream()
              .filter(stream -> stream.terminal().clock().equals(clock))
              .flatMap(
                  stream ->
                      Stream.of(stream.valid(), stream.ready(), stream.data(), stream.flush()))
              .filter(Objects::nonNull)
              .toList();
      var outside = new HashMap<String, Integer>();
      Target.Storage register = target.register();
      own.forEach(
          pin -> outside.put(pin.name(), pin.isInput() ? register.clockToOut() : register.setup()));
      String input = ports.clocks().isEmpty() ? "" : ports.clocks().get(clocks.size()).name();
      CriticalPath path =
          timing.longest(input, port -> outside.getOrDefault(port, CriticalPath.UNTIMED));
      clocks.add(new Timed(input.isEmpty() ? ONLY_CLOCK : input, clock.period(), path, own));
    }
    return new TimingReport(network.location(), clocks);
  }

  /**
   * Warns of each clock that is too fast, unless a latency that is too short has had its warning.
   *
   * @param always whether the other clocks get a remark
   */
  public void report(boolean always, Diagnostics diagnostics) {
    boolean isExplained = diagnostics.all().stream().anyMatch(OperatorLatencies::warnsOfShortOne);
    for (Timed timed : clocks) {
      boolean isMissed = timed.path.delay() > timed.period;
      String text =
          "the critical path"
              + (clocks.size() > 1 ? " of " + timed.clock : "")
              + " takes "
              + words(timed.path.delay())
              + (isMissed ? ", and cannot meet the period of " : " of the period's ")
              + words(timed.period)
              + " (estimate)";
      if (isMissed && !isExplained) {
        diagnostics.report(withNotes(Diagnostic.warning(slowest(timed.path), text), timed.path));
      } else if (always) {
        diagnostics.report(withNotes(Diagnostic.remark(slowest(timed.path), text), timed.path));
      }
    }
  }

  /** The keys at the top describe the first clock, as {@code period_ns} does. */
  public Json json() {
    Json json = json(clocks.get(0));
    if (clocks.size() > 1) {
      json.with(
          "clocks",
          clocks.stream()
              .map(
                  timed ->
                      new Json()
                          .with("port", timed.clock)
                          .with("period_ns", nanoseconds(timed.period))
                          .withAll(json(timed))
                          .with("ports", CompileReport.json(timed.ports.stream())))
              .toList());
    }
    return json;
  }

  private Json json(Timed timed) {
    List<Step> steps = timed.path.steps();
    return new Json()
        .with("critical_path_ns", nanoseconds(timed.path.delay()))
        .with("meets_period", timed.path.delay() <= timed.period)
        .with(
            "critical_path",
            IntStream.range(0, steps.size())
                .mapToObj(
                    i ->
                        LoopReport.located(location(steps, i))
                            .with("unit", steps.get(i).unit())
                            .with("wire", steps.get(i).wire())
                            .with("delay_ns", nanoseconds(share(steps, i)))
                            .with("time_ns", nanoseconds(steps.get(i).time())))
                .toList());
  }

  /** A long path keeps its ends and its slowest steps. */
  private Diagnostic withNotes(Diagnostic heading, CriticalPath path) {
    List<Step> steps = path.steps();
    int last = steps.size() - 1;
    int[] shown =
        IntStream.rangeClosed(0, last)
            .boxed()
            .sorted(comparingInt(i -> i == 0 || i == last ? Integer.MIN_VALUE : -share(steps, i)))
            .limit(MOST_NOTES)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    Diagnostic noted = heading;
    int previous = -1;
    for (int i : shown) {
      Step step = steps.get(i);
      int skipped = i - previous - 1;
      String name = step.unit().isEmpty() ? step.wire() : step.unit();
      noted =
          noted.withNote(
              location(steps, i),
              (skipped == 0 ? "" : "after " + skipped + (skipped == 1 ? " unit, " : " units, "))
                  + (i == last ? "ends in " : i == 0 ? "starts in " : "passes ")
                  + (name.isEmpty() ? "the top module" : "'" + name + "'")
                  + ": "
                  + words(share(steps, i))
                  + (i == 0 ? "" : ", " + words(step.time()) + " in all"));
      previous = i;
    }
    return noted;
  }

  /** The source of the step that takes longest. */
  private Location slowest(CriticalPath path) {
    List<Step> steps = path.steps();
    return IntStream.range(0, steps.size())
        .boxed()
        .max(comparingInt(i -> share(steps, i)))
        .map(i -> location(steps, i))
        .orElse(whole);
  }

  /** A port or a memory takes the source of the unit before it, or else of the one after it. */
  private Location location(List<Step> steps, int index) {
    return IntStream.concat(
            IntStream.iterate(index, i -> i >= 0, i -> i - 1),
            IntStream.range(index + 1, steps.size()))
        .mapToObj(i -> steps.get(i).location())
        .filter(Location::isKnown)
        .findFirst()
        .orElse(whole);
  }

  private static int share(List<Step> steps, int index) {
    return steps.get(index).time() - (index == 0 ? 0 : steps.get(index - 1).time());
  }

  private static double nanoseconds(int picoseconds) {
    return picoseconds / 1000.0;
  }

  private static String words(int picoseconds) {
    return BigDecimal.valueOf(picoseconds, 3).stripTrailingZeros().toPlainString() + " ns";
  }
}
