package lidc.cli.equiv;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.cli.system.SystemDesign;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.PortRoles;
import lidc.ir.system.Block;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;
import lidc.verilog.unit.Buffers;

/**
 * Compares two systems block by block. Latency equivalence is compositional: if both join
 * equivalent blocks in the same way, with the same initial tokens, and neither can deadlock, then
 * their wires, queues and clocks do not matter.
 */
final class Composition {
  private Composition() {}

  /** A proof, or nothing: a block that differs on its own may still be the same in its place. */
  static Optional<Verdict> prove(SystemDesign a, SystemDesign b, Limits limits) {
    if (!isPatient(a) || !isPatient(b) || !shapeOf(a.network()).equals(shapeOf(b.network()))) {
      return Optional.empty();
    }
    Map<String, Network.Part> others =
        b.network().parts().stream().collect(Collectors.toMap(Network.Part::name, part -> part));
    var skipped = new ArrayList<String>();
    var proven = new ArrayList<String>();
    var known = new HashSet<List<NetModule>>();
    for (Network.Part part : a.network().parts()) {
      NetModule own = a.shellOf(part);
      NetModule other = b.shellOf(requireNonNull(others.get(part.name())));
      if (own.equals(other)) {
        skipped.add("the block " + part.name());
        continue;
      }
      if (known.add(List.of(own, other))
          && Comparison.of(alone(own), alone(other), limits.forBlock(2)).kind()
              != Verdict.Kind.PROVEN) {
        return Optional.empty();
      }
      proven.add(part.name());
    }
    Verdict verdict =
        Verdict.of(
                Verdict.Kind.PROVEN, "block by block, as channels and initial tokens are the same")
            .skipping(skipped);
    return Optional.of(
        proven.isEmpty()
            ? verdict
            : verdict.withNote("each proven on its own: " + String.join(", ", proven)));
  }

  /** A shell's valid waits for its ready, so each output gets a relay station, as on a wire. */
  private static Side alone(NetModule shell) {
    var m = new ModuleBuilder(shell.name());
    InstancePorts inner = m.instance(Socket.INNER, shell);
    for (PortRoles.Channel channel : PortRoles.of(shell).channels()) {
      PortRoles.Field data = channel.payload().get(0);
      if (channel.isInput()) {
        inner.connect(channel.valid(), m.input(channel.valid(), 1));
        inner.connect(data.name(), m.input(data.name(), data.width()));
        m.output(channel.ready(), inner.output(channel.ready()));
        continue;
      }
      NetModule station = Buffers.buffer(new Unit.Buffer(data.width(), Unit.Cut.BOTH, 2)).module();
      InstancePorts wire =
          m.instance(channel.name(), station)
              .connect("in_valid", inner.output(channel.valid()))
              .connect("in_data", inner.output(data.name()))
              .connect("out_ready", m.input(channel.ready(), 1));
      inner.connect(channel.ready(), wire.output("in_ready"));
      m.output(channel.valid(), wire.output("out_valid"));
      m.output(data.name(), wire.output("out_data"));
    }
    return Side.of(shell.name(), m.build(), 1);
  }

  /** A block with handshakes of its own can see when its tokens come, and so can a schedule. */
  private static boolean isPatient(SystemDesign design) {
    return design.control() == null
        && design.network().parts().stream()
            .noneMatch(part -> part.block().body() instanceof Block.Handshaking);
  }

  private static Set<List<Object>> shapeOf(Network network) {
    return Stream.<List<Object>>concat(
            network.stations().stream()
                .map(s -> List.of(s.name(), shapeOf(s.inputs()), shapeOf(s.outputs()))),
            network.connections().stream()
                .map(c -> List.of(endOf(network, c.from()), endOf(network, c.to()), c.tokens())))
        .collect(Collectors.toSet());
  }

  private static List<String> shapeOf(List<StreamPort> ports) {
    return ports.stream()
        .map(port -> port.name() + ":" + port.width() + "*" + port.rate())
        .toList();
  }

  private static String endOf(Network network, Connection.End end) {
    return network.station(end.station()).name() + " " + end.port();
  }
}
