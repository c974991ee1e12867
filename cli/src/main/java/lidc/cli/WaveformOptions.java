package lidc.cli;

import static java.util.stream.Collectors.joining;

import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.cli.output.OutputFiles;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.VcdWriter;
import lidc.sim.netlist.Watcher;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The waveform, and how much of a run it holds. */
final class WaveformOptions {
  private static final Pattern RANGE = Pattern.compile("(\\d{0,18}):(\\d{0,18})");

  @Option(names = "--vcd", paramLabel = "FILE", description = "Write a waveform.")
  @Nullable String file;

  @Option(
      names = "--vcd-signals",
      split = ",",
      paramLabel = "NAME",
      description = "With sim: only these wires; * stands for any text.")
  List<String> signals = new ArrayList<>();

  @Option(
      names = "--vcd-cycles",
      paramLabel = "FIRST:LAST",
      description = "With sim: only these cycles; either may be left out.")
  @Nullable String cycles;

  void check() {
    UsageException.require(!OutputFiles.STANDARD_OUTPUT.equals(file), "--vcd takes a file");
    UsageException.require(
        file != null || !isLimited(), "--vcd-signals and --vcd-cycles need --vcd");
    UsageException.require(
        window().first() <= window().last(), "--vcd-cycles ends before it begins");
  }

  boolean isLimited() {
    return !signals.isEmpty() || cycles != null;
  }

  /** Writes the header, and gives what writes each cycle. */
  Watcher start(Simulator simulator, Writer out, ResetStyle reset) {
    var writer = new VcdWriter(simulator, out, reset.port(), reset.isActiveLow(), window());
    UsageException.require(
        writer.showsWires() || signals.isEmpty(),
        "--vcd-signals names no wire; a waveform with --vcd-cycles 0:0 lists them all");
    return running -> writer.sample();
  }

  private VcdWriter.Window window() {
    Matcher range = RANGE.matcher(Objects.requireNonNullElse(cycles, ":"));
    UsageException.require(range.matches(), "--vcd-cycles takes FIRST:LAST, such as 1000:1200");
    String wanted =
        signals.isEmpty()
            ? ".*"
            : signals.stream()
                .map(name -> Pattern.quote(name).replace("*", "\\E.*\\Q"))
                .collect(joining("|"));
    return new VcdWriter.Window(
        Pattern.compile(wanted).asMatchPredicate(),
        range.group(1).isEmpty() ? 0 : Long.parseLong(range.group(1)),
        range.group(2).isEmpty() ? Long.MAX_VALUE : Long.parseLong(range.group(2)));
  }
}
