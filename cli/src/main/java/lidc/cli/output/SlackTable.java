package lidc.cli.output;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;

/** The slack of the channels of a graph or of a loop. */
public final class SlackTable {
  private SlackTable() {}

  /** A channel without a figure can gain any latency. */
  public static void add(Findings findings, Map<String, OptionalLong> slack, String accuracy) {
    var shown = new LinkedHashMap<String, String>();
    slack.forEach(
        (channel, latency) ->
            shown.put(channel, latency.isPresent() ? Long.toString(latency.getAsLong()) : "inf"));
    findings.line("slack, the latency that one channel can gain at no cost (" + accuracy + "):");
    findings.table("slack", shown);
  }
}
