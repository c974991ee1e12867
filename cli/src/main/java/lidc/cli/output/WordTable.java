package lidc.cli.output;

import java.util.List;
import lidc.analysis.dataflow.PeriodicSchedule;

/** The words of a periodic schedule, for a graph's actors or a loop's units. */
public final class WordTable {
  /** Who fires by a word; the text puts {@code remark} after the name. */
  public record Row(String name, String remark) {}

  private static final int LONGEST_WORD = 400;

  private WordTable() {}

  public static void addNotFound(Findings findings) {
    findings.json().with("schedule_found", false);
    findings.line("schedule: not found; its start-up or its period is too long to follow");
  }

  /** The rows are in the order of the schedule's starts. */
  public static void add(
      Findings findings, PeriodicSchedule schedule, List<Row> rows, String accuracy) {
    boolean summarised = schedule.startUp() + schedule.period() > LONGEST_WORD;
    findings.line(
        "schedule: start-up "
            + schedule.startUp()
            + ", p = "
            + schedule.period()
            + " ("
            + accuracy
            + ")"
            + (summarised ? "; the words are too long to print" : ""));
    var words = new Json();
    var firings = new Json();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      long k = schedule.firings(i);
      firings.with(row.name(), k);
      String line = "  " + row.name() + row.remark() + ": k = " + k;
      if (!summarised) {
        String word = schedule.word(i);
        words.with(row.name(), word);
        line += ", " + word;
      }
      findings.line(line);
    }
    findings
        .json()
        .with("schedule_found", true)
        .with("schedule", words)
        .with("summarised", summarised)
        .with("start_up", schedule.startUp())
        .with("p", schedule.period())
        .with("k", firings);
  }
}
