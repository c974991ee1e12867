package lidc.cli.page;

import java.nio.file.Path;
import java.util.*;
import lidc.cli.output.AreaReport;
import lidc.cli.output.FrontierReport;
import lidc.cli.output.Json;
import lidc.cli.output.RunReport;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Diagnostic;
import lidc.ir.target.Target;

/** The report page, while it is gathered. It shows only the sections that it is given. */
public final class Page {
  static final String EXACT = "exact";
  static final String ESTIMATE = "estimate";

  final Sources sources;
  final Json document = Json.document();
  private final List<Json> facts = new ArrayList<>();
  private final List<Json> failures = new ArrayList<>();

  public Page(String command, List<Path> files) {
    sources = new Sources(files);
    document.with("command", command);
  }

  /** A figure for the page's head; one that the user chose has an empty accuracy. */
  void fact(String label, Object value, String accuracy) {
    facts.add(new Json().with("label", label).with("value", value).with("accuracy", accuracy));
  }

  void draw(Drawing drawing) {
    document.with("graph", DrawingLayout.json(drawing, sources));
  }

  void addArea(NetModule module, Target target) {
    fact("target", target.name(), "");
    document.with("area", new AreaReport(module, target).json());
  }

  /** A run that failed has no figure. */
  public void addRun(RunReport run) {
    if (run.failure() == null) {
      String calls = run.elapsed().isPresent() ? " overlapped calls" : " calls";
      fact(
          run.cycles().size() == 1 ? "cycles" : "cycles of " + run.cycles().size() + calls,
          run.elapsed().orElse(run.totalCycles()),
          EXACT);
      document.with("verdict", "All results match on " + run.simulator() + ".");
    }
  }

  public void addFailure(Diagnostic check) {
    failures.add(sources.json(check));
  }

  public void addFrontier(FrontierReport frontier) {
    document.with("frontier", frontier.json().with("plot", frontier.svg()));
  }

  public String html() {
    document.with("facts", facts).with("failures", failures).with("files", sources.json());
    return PageText.of(document, sources.names());
  }
}
