package lidc.cli.system;

import java.io.PrintStream;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import lidc.cli.output.Json;
import lidc.cli.output.RunReport;
import lidc.ir.source.Diagnostic;
import lidc.ir.system.Network;
import lidc.sim.stream.StreamComparison;
import lidc.sim.stream.Transfers;
import org.apache.commons.math3.fraction.BigFraction;

/** The result of {@code sim} or {@code cosim} on a system. */
public record SystemRun(Network network, List<Output> outputs, RunReport report) {
  private static final int PIECE = 1 << 16;

  /** An output, of which the first {@code checked} tokens count. */
  public record Output(
      Network.Terminal terminal, Transfers transfers, long checked, long tokensPerIteration) {
    String value(int ordinal) {
      return StreamComparison.format(terminal.port(), transfers.value(ordinal));
    }
  }

  public SystemRun with(RunReport other) {
    return new SystemRun(network, outputs, other);
  }

  /** One line for each output. */
  public void printStreams(PrintStream out) {
    for (Output output : outputs) {
      var text = new StringBuilder(output.terminal().name()).append(" = ");
      for (int n = 0; n < output.checked(); n++) {
        text.append(n == 0 ? "" : ", ").append(output.value(n));
        if (text.length() > PIECE) {
          out.print(text);
          text.setLength(0);
        }
      }
      out.print(text.append('\n'));
    }
  }

  public String summary() {
    Diagnostic failure = report.failure();
    if (failure != null) {
      return failure.render();
    }
    return "lidc: "
        + network.name()
        + ": "
        + outputs.stream().mapToLong(Output::checked).sum()
        + " tokens in "
        + report.totalCycles()
        + " cycles on "
        + report.simulator()
        + throughput().map(rate -> ", at a throughput of " + Json.fraction(rate)).orElse("")
        + "; all streams match\n";
  }

  public Json json() {
    var streams = new Json();
    for (Output output : outputs) {
      var json =
          new Json()
              .with("tokens", output.checked())
              .with("values", Json.listOf((int) output.checked(), output::value));
      if (output.checked() > 0) {
        json.with("first_cycle", output.transfers().cycle(0))
            .with("last_cycle", output.transfers().cycle((int) output.checked() - 1));
      }
      output.transfers().steadyRate().ifPresent(rate -> json.with("rate", Json.fraction(rate)));
      streams.with(output.terminal().name(), json);
    }
    Json json = report.json().with("streams", streams);
    throughput().ifPresent(rate -> json.with("throughput", Json.fraction(rate)));
    return json;
  }

  /** Iterations for each cycle of the first clock, at the slowest output, if all have settled. */
  private Optional<BigFraction> throughput() {
    List<Optional<BigFraction>> rates =
        outputs.stream()
            .map(
                output ->
                    output
                        .transfers()
                        .steadyRate()
                        .map(
                            rate ->
                                rate.multiply(network.clocks().get(0).period())
                                    .divide(output.terminal().clock().period())
                                    .divide(output.tokensPerIteration())))
            .toList();
    return rates.contains(Optional.empty())
        ? Optional.empty()
        : rates.stream().flatMap(Optional::stream).min(Comparator.naturalOrder());
  }
}
