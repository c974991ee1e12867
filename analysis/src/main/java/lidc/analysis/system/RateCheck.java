package lidc.analysis.system;

import java.util.List;
import java.util.function.IntPredicate;
import lidc.analysis.dataflow.Repetitions;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Block;
import lidc.ir.system.Network;

/**
 * Checks the balance of a system's rates on its own blocks and channels, so that errors name those.
 */
final class RateCheck {
  private RateCheck() {}

  /** If {@code open}, blocks with handshakes of their own may take and give at any rate. */
  static void run(Network network, boolean open, Diagnostics diagnostics) {
    List<Network.Station> stations = network.stations();
    IntPredicate isFree =
        at ->
            open
                && stations.get(at) instanceof Network.Part part
                && part.block().body() instanceof Block.Handshaking;
    List<DataflowGraph.Fifo> fifos =
        network.connections().stream()
            .filter(
                link -> !isFree.test(link.from().station()) && !isFree.test(link.to().station()))
            .map(
                link ->
                    new DataflowGraph.Fifo(
                        link.name(),
                        link.from().station(),
                        link.to().station(),
                        List.of((long) network.source(link).rate()),
                        List.of(
                            (long)
                                stations
                                    .get(link.to().station())
                                    .inputs()
                                    .get(link.to().port())
                                    .rate()),
                        0,
                        link.location()))
            .toList();
    List<DataflowGraph.Actor> actors =
        stations.stream()
            .map(
                station -> new DataflowGraph.Actor(station.name(), List.of(1L), station.location()))
            .toList();
    Repetitions.of(new DataflowGraph(network.name(), actors, fifos), diagnostics);
  }
}
