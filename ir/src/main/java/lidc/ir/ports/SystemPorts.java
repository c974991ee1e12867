package lidc.ir.ports;

import java.util.List;
import lidc.ir.netlist.Namespace;
import lidc.ir.system.Network;
import java.util.stream.Stream;
import lidc.ir.netlist.VerilogNames;

/**
 * The name and ports of a system's module. All names are legal and distinct, so the printer keeps
 * them. Reset is implicit, as in the netlist, and so is the clock of a system that has only one.
 *
 * @param clocks a pin for each clock if there are several; else none
 * @param streams one for each terminal
 */
public record SystemPorts(String moduleName, List<Pin> clocks, List<StreamPins> streams) {
  /** The three ports of one terminal. */
  public record StreamPins(Network.Terminal terminal, Pin valid, Pin ready, Pin data) {}

  public static SystemPorts of(Network network, String wantedName) {
    var names = new Namespace();
    List.of("clk", "rst", "rst_n").forEach(names::claim);
    List<Pin> clocks = network.clocks().size() == 1
        ? List.of()
        : network.clocks().stream().map(clock -> pin(names, clock.port(), true, 1)).toList();
    List<StreamPins> streams = network.terminals().stream()
        .map(terminal -> new StreamPins(
            terminal,
            pin(names, terminal.name() + "_valid", terminal.isInput(), 1),
            pin(names, terminal.name() + "_ready", !terminal.isInput(), 1),
            pin(names, terminal.name() + "_data", terminal.isInput(), terminal.port().width())))
        .toList();
    return new SystemPorts(names.claimWithUnderscores(VerilogNames.legal(wantedName)), clocks, streams);
  }

  /** A path such as {@code row[2].x} as one identifier: {@code row_2_x}. */
  public static String identifier(String path) {
    return path.replace("]", "").replaceAll("\\W+", "_");
  }

  public List<Pin> pins() {
    return Stream.concat(clocks.stream(), streams.stream().flatMap(stream -> Stream.of(stream.valid(), stream.ready(), stream.data()))).toList();
  }

  private static Pin pin(Namespace names, String wanted, boolean isInput, int width) {
    return new Pin(names.claimWithUnderscores(VerilogNames.legal(identifier(wanted))), isInput ? Pin.Direction.IN : Pin.Direction.OUT, width);
  }
}
