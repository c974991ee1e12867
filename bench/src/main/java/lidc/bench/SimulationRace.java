package lidc.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One design in lidc's simulator, in Verilator and in Icarus. Rates are cycles a second. */
record SimulationRace(
    long cycles,
    Sample lidc,
    Sample verilator,
    Sample icarus,
    Sample otherSeconds,
    Sample megabytes) {
  private static final int TRIAL_ROUNDS = 4;
  private static final int TRIAL_ITERATIONS = 1000;

  /** The arguments that name a design, and for C set its {@code ROUNDS}. */
  record Entrant(String name, List<String> arguments) {
    boolean isSystem() {
      return arguments.get(0).endsWith(".lid");
    }

    List<String> command(String lidc, String verb, long length) {
      var words =
          new ArrayList<>(List.of(lidc, verb, "-w", "--module-name=peer", "--json=run.json"));
      words.addAll(arguments);
      if (!isSystem()) {
        words.addAll(List.of("--top=main", "-DROUNDS=" + length));
      } else if (verb.equals("sim")) {
        words.add("--iterations=" + length);
      }
      return words;
    }
  }

  /** Runs it for at least {@code least} cycles. */
  static SimulationRace of(Entrant entrant, String lidc, long least, Stopwatch watch)
      throws IOException, InterruptedException {
    Path json = watch.scratch().file("run.json");
    long length = entrant.isSystem() ? TRIAL_ITERATIONS : TRIAL_ROUNDS;
    var rates = new ArrayList<Double>();
    var wholes = new ArrayList<Double>();
    var peaks = new ArrayList<Double>();
    long cycles = 0;
    while (rates.size() < watch.runs()) {
      Stopwatch.Run run = watch.once(entrant.command(lidc, "sim", length));
      Report report = Report.readTopLevel(json);
      cycles = report.count("/cycles");
      if (cycles < least) {
        length = (long) Math.ceil(1.1 * (double) length * (double) least / (double) cycles);
      } else {
        rates.add((double) cycles / report.number("/seconds"));
        wholes.add(run.seconds() - report.number("/seconds"));
        peaks.add(run.megabytes());
      }
    }
    watch.once(entrant.command(lidc, "compile", length));
    var peers = new Peers(watch, Report.read(json));
    return new SimulationRace(
        cycles,
        new Sample(rates),
        peers.verilator(cycles, entrant.isSystem() ? length : 1),
        peers.icarus(),
        new Sample(wholes),
        new Sample(peaks));
  }
}
