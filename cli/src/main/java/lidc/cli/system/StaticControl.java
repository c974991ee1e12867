package lidc.cli.system;

import java.util.HashSet;
import java.util.Optional;
import java.util.stream.IntStream;
import lidc.analysis.system.StaticPlanner;
import lidc.cli.output.Json;
import lidc.ir.schedule.Timetable;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Network;
import lidc.verilog.core.Core;
import lidc.verilog.island.StaticSystem;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * The words that a system runs from.
 *
 * @param packet the iterations of one transaction; 0 in stream mode
 */
public record StaticControl(Timetable timetable, long packet) {
  /** The registers of all wires. */
  public long registers() {
    return IntStream.range(0, timetable.network().connections().size())
        .mapToLong(wire -> timetable.lane(wire).registers())
        .sum();
  }

  /**
   * Refuses a system whose timing is not known in advance, or whose neighbours cannot be served.
   */
  static StaticControl of(SystemDesign design, long packet, Diagnostics diagnostics) {
    Network network = design.network();
    refuseVariation(design, diagnostics);
    network.terminals().stream()
        .filter(terminal -> terminal.pace() > 0)
        .forEach(terminal -> checkPace(design, terminal, packet, diagnostics));
    diagnostics.stopIfErrors();
    Timetable timetable =
        new StaticPlanner(
                design.model(),
                network,
                part -> design.cores().forVerilog(part) instanceof Core.Pipelined)
            .plan(design.settings().optimise())
            .orElseThrow(
                () ->
                    diagnostics.fatal(
                        network.location(),
                        "the words of '"
                            + network.name()
                            + "' are too long to build: no start-up and period of "
                            + StaticPlanner.LONGEST_WORD
                            + " cycles in all were found; choose rates and clocks with simpler ratios, or use --control elastic"));
    if (packet > 0 && !StaticSystem.restarts(timetable)) {
      throw diagnostics.fatal(
          network.location(),
          "'"
              + network.name()
              + "' cannot run transactions: --packet takes a system of one clock, each of whose outputs depends on an input");
    }
    return new StaticControl(timetable, packet);
  }

  private static void refuseVariation(SystemDesign design, Diagnostics diagnostics) {
    var seen = new HashSet<Location>();
    for (Network.Part part : design.network().parts()) {
      String variation = design.model().firingOf(part).variation();
      if (!variation.isEmpty() && seen.add(part.location())) {
        diagnostics.error(
            part.location(),
            "--control static needs timing that no data can change, but that of '"
                + part.name()
                + "' varies: "
                + variation);
      }
    }
  }

  /**
   * A neighbour that cannot wait needs a system that never waits for another, and keeps its pace.
   */
  private static void checkPace(
      SystemDesign design, Network.Terminal paced, long packet, Diagnostics diagnostics) {
    Network network = design.network();
    String subject =
        "'" + paced.name() + "' moves a token every " + paced.pace() + " cycles and cannot wait";
    Optional<Network.Terminal> irregular =
        network.terminals().stream().filter(terminal -> !terminal.steady()).findFirst();
    BigFraction pace = design.sized().period().divide(design.tokensPerIteration(paced));
    if (irregular.isPresent()) {
      diagnostics.report(
          Diagnostic.error(
                  paced.location(),
                  subject
                      + ", but '"
                      + irregular.get().name()
                      + "' can freeze the system for any time")
              .withNote(irregular.get().location(), "declare it 'steady' if it never stalls"));
    } else if (packet > 0 || network.clocks().size() > 1) {
      diagnostics.error(
          paced.location(),
          subject
              + ", but the system stops "
              + (packet > 0 ? "between transactions" : "for its other clocks"));
    } else if (!pace.equals(new BigFraction(paced.pace()))) {
      diagnostics.error(
          paced.location(),
          subject
              + ", but the rest of the system moves one there only every "
              + Json.fraction(pace)
              + " cycles");
    }
  }
}
