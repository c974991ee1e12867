package lidc.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Analyses dataflow graphs, and checks every figure that a table gives for them. */
@Command(name = "graphs", description = "Check the periods and buffer sizes of SDF3 graphs.")
final class GraphsCommand implements Callable<Integer> {
  /** A column of the table, and the options and JSON key that give its figure. */
  private record Figure(String column, String options, String key) {}

  private static final String LEAST_LIVE = "--size-buffers --exact --throughput 0";
  private static final List<Figure> FIGURES =
      List.of(
          new Figure("period", "", "period"),
          new Figure("least_live_slots", LEAST_LIVE, "total_slots"),
          new Figure("period_at_least_live", LEAST_LIVE, "sized_period"),
          new Figure("least_slots_at_best_period", "--size-buffers --exact", "total_slots"));

  @Parameters(index = "0", paramLabel = "FOLDER", description = "The folder of the graphs.")
  Path folder = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "EXPECTED.csv",
      description = "The table of figures; default expected.csv in the folder.")
  @Nullable Path table;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each run; default 600.")
  int timeout = 600;

  private final Lidc lidc;
  private final PrintStream out;

  GraphsCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path expected = table == null ? folder.resolve("expected.csv") : table;
    int right = 0;
    int checked = 0;
    for (TableRow row : TableRow.read(expected, List.of("file", "period"))) {
      for (Figure figure : FIGURES) {
        if (!row.get(figure.column()).isEmpty()) {
          right += holds(row, figure) ? 1 : 0;
          checked++;
        }
      }
    }
    if (checked == 0) {
      throw new IOException(expected + ": there is no figure to check");
    }
    out.println(right + " of " + checked + " figures hold");
    return right == checked ? 0 : Outcome.CHECK_FAILED;
  }

  private boolean holds(TableRow row, Figure figure) throws IOException, InterruptedException {
    var arguments = new ArrayList<>(List.of(("analyze --json - " + figure.options()).split(" ")));
    arguments.add(folder.resolve(row.get("file")).toString());
    Outcome outcome = Outcome.of(lidc, arguments, Duration.ofSeconds(timeout));
    String found = outcome.succeeded() ? valueOf(figure.key(), outcome.out()) : outcome.message();
    String wanted = row.get(figure.column());
    String verdict = found.equals(wanted) ? "pass" : "wrong: " + found;
    out.printf(
        Locale.ROOT, "%-20s %-26s %12s  %s%n", row.get("file"), figure.column(), wanted, verdict);
    return found.equals(wanted);
  }

  private static String valueOf(String key, String document) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(document)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        parser.nextToken();
        if (parser.currentName().equals(key)) {
          return parser.getText();
        }
        parser.skipChildren();
      }
      return "no " + key;
    }
  }
}
