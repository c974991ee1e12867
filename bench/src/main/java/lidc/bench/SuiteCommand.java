package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import lidc.bench.TrialResult.Verdict;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs an outside suite: the rows of a peer's table, or else all that its folder describes. */
@Command(name = "suite", description = "Run a suite, and compare its cycles with a peer's.")
final class SuiteCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The suite's folder.")
  Path folder = Path.of("");

  @Parameters(
      index = "1..*",
      paramLabel = "[PEER.csv] [-- OPTION...]",
      hideParamSyntax = true,
      description = "A table with the columns file, top and cycles; options for lidc.")
  List<String> rest = new ArrayList<>();

  @Option(
      names = "--cosim",
      paramLabel = "icarus|verilator",
      split = ",",
      description = "Run the Verilog too.")
  List<String> simulators = new ArrayList<>();

  @Mixin Campaign campaign;

  SuiteCommand(Lidc lidc, PrintStream out) {
    campaign = new Campaign(lidc, out);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    boolean hasPeer = !rest.isEmpty() && !rest.get(0).startsWith("-");
    var suite = new SuiteFolder(folder);
    List<Trial> trials = hasPeer ? rowsOf(Path.of(rest.get(0)), suite) : suite.trials();
    Set<Verdict> verdicts =
        campaign.run(trials, simulators, rest.subList(hasPeer ? 1 : 0, rest.size()));
    return Set.of(Verdict.PASS, Verdict.REFUSED).containsAll(verdicts) ? 0 : Outcome.CHECK_FAILED;
  }

  private List<Trial> rowsOf(Path peer, SuiteFolder suite) throws IOException {
    var trials = new ArrayList<Trial>();
    for (PeerRow row : PeerRow.read(peer)) {
      if (campaign.includes(row.file())) {
        trials.add(suite.trialOf(row));
      }
    }
    return trials;
  }
}
