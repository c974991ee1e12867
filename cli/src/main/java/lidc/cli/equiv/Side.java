package lidc.cli.equiv;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemDesign;
import lidc.ir.cdfg.Signature;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostic;
import lidc.sim.bench.BoundsCheck;
import org.jspecify.annotations.Nullable;

/**
 * One of the two designs, with one clock.
 *
 * @param label how messages name it
 * @param signed the ports whose values are shown with a sign
 * @param strays gives the first access outside an object that its source makes in some calls
 * @param system what it was built from, if that is a system
 */
public record Side(
    String label,
    NetModule module,
    int memoryLatency,
    Set<String> signed,
    Function<List<BoundsCheck.Call>, Optional<Diagnostic>> strays,
    @Nullable SystemDesign system) {
  public static Side of(String label, Design design) {
    PortMap ports = design.ports();
    Signature signature = ports.signature();
    Set<String> signed =
        Stream.concat(
                signed(ports.arguments(), signature.inputs()),
                signed(ports.results(), signature.outputs()))
            .collect(Collectors.toSet());
    return new Side(
        label,
        design.module(),
        design.settings().memoryLatency(),
        signed,
        calls -> BoundsCheck.firstStray(design.source().program(), design.top(), ports, calls),
        null);
  }

  public static Side of(String label, SystemDesign design) {
    Set<String> signed =
        design.ports().streams().stream()
            .filter(pins -> pins.terminal().port().signed())
            .map(pins -> pins.data().name())
            .collect(Collectors.toSet());
    NetModule module = OneClock.around(design.withoutModels(), design.network(), design.ports());
    return new Side(label, module, 1, signed, calls -> Optional.empty(), design);
  }

  public static Side of(String label, NetModule module, int memoryLatency) {
    return new Side(label, module, memoryLatency, Set.of(), calls -> Optional.empty(), null);
  }

  private static Stream<String> signed(List<Pin> pins, List<Signature.Scalar> scalars) {
    return IntStream.range(0, pins.size())
        .filter(i -> scalars.get(i).signed() && scalars.get(i).type().isInteger())
        .mapToObj(i -> pins.get(i).name());
  }
}
