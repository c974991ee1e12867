package lidc.cli.graph;

import java.util.LinkedHashMap;
import java.util.OptionalLong;
import lidc.analysis.dataflow.Slack;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.SlackTable;

/** The best single change to a live graph, and the slack of its channels. */
public final class SlackReport {
  /** Slack takes several solutions for each channel, so larger graphs get it only on request. */
  public static final int MOST_CHANNELS_UNASKED = 100;

  private SlackReport() {}

  public static void add(Findings findings, SolvedGraph solved) {
    var slack = new Slack(solved.graph(), solved.repetitions, solved.rate);
    slack.bestChange().ifPresent(change -> addChange(findings, solved, change));
    var latencies = new LinkedHashMap<String, OptionalLong>();
    for (int fifo = 0; fifo < solved.graph().fifos().size(); fifo++) {
      latencies.put(solved.fifo(fifo).name(), slack.of(fifo));
    }
    SlackTable.add(findings, latencies, "exact");
  }

  private static void addChange(Findings findings, SolvedGraph solved, Slack.Change change) {
    int at = change.position();
    String what =
        change.tokens() == 0
            ? "halve the time of '" + solved.actorName(at) + "'"
            : "add " + change.tokens() + " to the tokens of '" + solved.fifo(at).name() + "'";
    String period = Json.fraction(change.period());
    findings.line("best single change: " + what + ", for a period of " + period);
    findings
        .json()
        .with(
            "best_change",
            new Json().with("text", what).with("period", period).with("accuracy", "exact"));
  }
}
