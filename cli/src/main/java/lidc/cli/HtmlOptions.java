package lidc.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lidc.cli.check.Check;
import lidc.cli.graph.SolvedGraph;
import lidc.cli.page.FunctionSections;
import lidc.cli.page.GraphSections;
import lidc.cli.page.Page;
import lidc.cli.page.RunWatch;
import lidc.cli.page.SystemSections;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemPipeline;
import lidc.ir.source.Diagnostic;
import lidc.sim.bench.NamedRunner;
import lidc.sim.stream.StreamRunner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The report page. Without the option, nothing here loads the page's classes or ELK. */
final class HtmlOptions {
  @Option(names = "--html", paramLabel = "FILE", description = "Write a report as one web page.")
  @Nullable String file;

  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec command;

  private @Nullable RunWatch watch;
  private @Nullable SolvedGraph graph;
  private Map<Integer, Long> slots = Map.of();
  private SystemPipeline.@Nullable Deadlock deadlock;

  /** Before the command's work. */
  void prepare(Invocation invocation) {
    if (file != null) {
      var started = new RunWatch();
      watch = started;
      Results results = invocation.results();
      results.spectators.add(runner -> started.watch(requireNonNull(results.design), runner));
    }
  }

  /** What the page needs run beside the circuit, for each call. */
  List<NamedRunner> runners(Design design, long maxCycles) {
    return watch == null ? List.of() : List.of(watch.counter(design, maxCycles));
  }

  /** Before a system's first cycle. */
  void watch(SystemDesign design, StreamRunner simulator) {
    if (watch != null) {
      watch.watch(design, simulator);
    }
  }

  /** The subject of the command is an SDF3 graph, and some of its channels have these slots. */
  void show(SolvedGraph solved, Map<Integer, Long> chosen) {
    graph = solved;
    slots = chosen;
  }

  void show(SystemPipeline.Deadlock dead) {
    deadlock = dead;
  }

  /** After the work. A command that ended early, as with {@code -E}, has nothing to show. */
  void write(Invocation invocation, Supplier<List<Check>> checks) {
    if (file == null) {
      return;
    }
    Results results = invocation.results();
    List<Diagnostic> failures =
        checks.get().stream().flatMap(check -> check.faults().stream()).distinct().toList();
    if (results.design != null || results.system != null || graph != null || !failures.isEmpty()) {
      String text = invocation.passes().timed("html", () -> page(results, failures).html());
      invocation.files().write(file, text);
    }
  }

  private Page page(Results results, List<Diagnostic> failures) {
    CommandSpec spec = requireNonNull(command);
    var page = new Page(spec.name(), ((CircuitCommand) spec.userObject()).sources.files);
    if (results.run != null) {
      page.addRun(results.run);
    }
    if (results.design != null) {
      FunctionSections.add(page, results.design);
    } else if (results.system != null) {
      SystemSections.add(page, results.system);
    } else if (graph != null) {
      GraphSections.add(page, graph, slots);
    } else if (deadlock != null) {
      SystemSections.add(page, deadlock);
    }
    if (results.run != null && watch != null) {
      watch.addTo(page, results.run, results.design);
    }
    if (results.frontier != null) {
      page.addFrontier(results.frontier);
    }
    failures.forEach(page::addFailure);
    return page;
  }
}
