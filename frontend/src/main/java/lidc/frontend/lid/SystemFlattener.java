package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.frontend.lid.LidParser.ChannelContext;
import lidc.frontend.lid.LidParser.IndexedContext;
import lidc.frontend.lid.LidParser.PlacementContext;
import lidc.frontend.lid.LidParser.PortOptionContext;
import lidc.frontend.lid.Socket.Role;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;

/** Expands a system, and those in it, into one network. */
final class SystemFlattener {
  private static final int MOST_PARTS = 20_000;
  private static final Connection.End NOWHERE = new Connection.End(-1, -1);

  private record Boundary(Socket socket, boolean isInput) {}

  /** A part, some of whose rates its channels may yet supply. */
  private record Draft(Network.Part part, List<Socket> inputs, List<Socket> outputs) {
    Network.Part finish() {
      Block block = part.block();
      var rated =
          new Block(block.name(), ports(inputs), ports(outputs), block.body(), block.location());
      return new Network.Part(part.name(), rated, part.clock(), part.location());
    }

    private static List<StreamPort> ports(List<Socket> sockets) {
      return sockets.stream().map(Socket::port).toList();
    }
  }

  private final Library library;
  private final Elaborator elaborator;
  private final LidReader.Options options;
  private final Diagnostics diagnostics;
  private final Map<String, Clock> clocks = new LinkedHashMap<>();
  private final List<Network.Terminal> terminals = new ArrayList<>();
  private final List<Draft> parts = new ArrayList<>();
  private final List<Socket> sinks = new ArrayList<>();

  SystemFlattener(Library library, Elaborator elaborator, LidReader.Options options) {
    this.library = library;
    this.elaborator = elaborator;
    this.options = options;
    diagnostics = elaborator.diagnostics();
  }

  Network flatten(Binding top) {
    var site = new Site(options.clock(), null, null);
    elaborator
        .progress()
        .inside(top, top.location(), () -> expand(top, "", site, List.of(), top.location()));
    checkNoBareLoop();
    List<Connection> connections = connections();
    diagnostics.stopIfErrors();
    if (connections.isEmpty()) {
      throw diagnostics.fatal(top.location(), "system '" + top.name() + "' has no channels");
    }
    return new Network(
        top.name(),
        top.location(),
        List.copyOf(clocks.values()),
        List.copyOf(terminals),
        parts.stream().map(Draft::finish).toList(),
        connections);
  }

  private List<Boundary> expand(
      Binding binding, String path, Site outer, List<Clock> given, Location use) {
    boolean isTop = path.isEmpty();
    var contents = new Contents(binding, isTop ? options.defines() : Map.of(), elaborator);
    if (given.size() > Math.max(1, contents.clocks().size())) {
      throw diagnostics.fatal(
          use, "'" + binding.name() + "' does not have " + given.size() + " clocks");
    }
    var table = new ClockTable(contents, given, path, diagnostics);
    for (Clock clock : isTop && table.own().isEmpty() ? List.of(outer.clock()) : table.own()) {
      if (clocks.putIfAbsent(clock.name(), clock) != null) {
        throw diagnostics.fatal(use, "two clocks are named '" + clock.name() + "'");
      }
    }
    Site site =
        contents
            .setting("wires")
            .map(wires -> outer.withWires(wires.scope().picoseconds(wires.syntax().time())))
            .orElse(outer)
            .on(table.first().orElse(outer.clock()));
    var wiring = new Wiring<Socket>(diagnostics);
    List<Boundary> boundary = new ArrayList<>();
    for (Contents.Port port : contents.ports()) {
      Site place = place(site, port.syntax().placement(), port.scope(), table, false);
      StreamPort stream = port.stream();
      Socket socket =
          isTop
              ? terminal(port, place)
              : new Socket(Role.PASSAGE, path + stream.name(), place, NOWHERE, stream, false);
      wiring.addOwn(stream, port.isInput(), socket);
      boundary.add(new Boundary(socket, port.isInput()));
    }
    for (Contents.Instance instance : contents.instances()) {
      instantiate(instance, path, site, table)
          .forEach(it -> wiring.add(instance, it.socket().port(), it.isInput(), it.socket()));
    }
    List<Wiring.Link<Socket>> links = wiring.join(contents.channels());
    checkLabelsDiffer(contents);
    for (Wiring.Link<Socket> link : links) {
      link.to().owner().driveBy(new Socket.Leg(link, path, site));
      sinks.add(link.to().owner());
    }
    return boundary;
  }

  private List<Boundary> instantiate(
      Contents.Instance instance, String path, Site system, ClockTable table) {
    Binding binding = instance.binding().get();
    String name = path + instance.name();
    Location location = instance.location();
    List<PlacementContext> placements = instance.syntax().placement();
    Site site = place(system, placements, instance.scope(), table, binding.kind() == Kind.SYSTEM);
    if (binding.kind() == Kind.SYSTEM) {
      List<Clock> given =
          placements.stream().flatMap(it -> it.name().stream()).map(table::get).toList();
      return elaborator
          .progress()
          .inside(binding, location, () -> expand(binding, name + ".", site, given, location));
    }
    if (parts.size() == MOST_PARTS) {
      throw diagnostics.fatal(
          location, "the system is too large: it has more than " + MOST_PARTS + " instances");
    }
    Elaborator.Elaborated elaborated = elaborator.block(binding, location);
    Block block = elaborated.block();
    var draft =
        new Draft(
            new Network.Part(name, block, site.clock(), location),
            sockets(name, site, block.inputs(), elaborated.unrated()),
            sockets(name, site, block.outputs(), elaborated.unrated()));
    parts.add(draft);
    return Stream.concat(
            draft.inputs().stream().map(socket -> new Boundary(socket, true)),
            draft.outputs().stream().map(socket -> new Boundary(socket, false)))
        .toList();
  }

  private List<Socket> sockets(
      String part, Site site, List<StreamPort> ports, Set<String> unrated) {
    List<Socket> sockets = new ArrayList<>();
    for (StreamPort port : ports) {
      var position = new Connection.End(parts.size(), sockets.size());
      sockets.add(
          new Socket(
              Role.PART,
              part + "." + port.name(),
              site,
              position,
              port,
              unrated.contains(port.name())));
    }
    return sockets;
  }

  private Socket terminal(Contents.Port port, Site site) {
    StreamPort stream = port.stream();
    var position = new Connection.End(terminals.size(), 0);
    List<Long> stimulus =
        port.option("=").map(given -> stimulus(given, port, stream.width())).orElse(List.of());
    terminals.add(
        new Network.Terminal(
            stream,
            port.isInput(),
            site.clock(),
            stimulus,
            port.option("steady").isPresent(),
            port.pace()));
    return new Socket(Role.TERMINAL, stream.name(), site, position, stream, false);
  }

  private List<Long> stimulus(PortOptionContext given, Contents.Port port, int width) {
    if (!port.isInput()) {
      throw diagnostics.fatal(at(given), "only an input has stimulus");
    }
    if (given.STRING() == null) {
      return given.expression().stream().map(value -> port.scope().token(value, width)).toList();
    }
    Location request = at(given.STRING().getSymbol());
    return new Stimulus(port.stream(), diagnostics)
        .read(library.read(library.path(given.STRING().getSymbol()), request), request);
  }

  private Site place(
      Site system,
      List<PlacementContext> placements,
      Scope scope,
      ClockTable table,
      boolean isSystem) {
    Site site = system;
    for (PlacementContext placement : placements) {
      if (placement.name().size() > 1 && !isSystem) {
        throw diagnostics.fatal(at(placement), "only a system can be on several clocks");
      } else if (!placement.name().isEmpty()) {
        site = site.on(table.get(placement.name(0)));
      } else if (placement.expression().size() == 2) {
        site =
            site.movedBy(
                scope.value(placement.expression(0)).number(),
                scope.value(placement.expression(1)).number());
      } else {
        throw diagnostics.fatal(
            at(placement), "in a system, 'at' takes a position '(x, y)' in millimetres");
      }
    }
    return site;
  }

  private void checkLabelsDiffer(Contents contents) {
    Set<String> labels = new HashSet<>();
    for (Contents.Scoped<ChannelContext> channel : contents.channels()) {
      IndexedContext label = channel.syntax().label;
      if (label != null && !labels.add(channel.scope().name(label))) {
        diagnostics.error(
            at(label), "two channels are named '" + channel.scope().name(label) + "'");
      }
    }
  }

  /** Rejects a ring of channels that only pass the ports of nested systems. */
  private void checkNoBareLoop() {
    Map<Socket, Socket> reachedFrom = new HashMap<>();
    for (Socket sink : sinks) {
      Socket socket = sink;
      while (socket.role == Role.PASSAGE && reachedFrom.putIfAbsent(socket, sink) == null) {
        socket = socket.driver().link().from().owner();
      }
      if (sink.equals(reachedFrom.get(socket))) {
        throw diagnostics.fatal(
            at(socket.driver().link().syntax()),
            "'" + socket.name + "' drives itself, with no block on the way");
      }
    }
  }

  private List<Connection> connections() {
    List<Route> routes =
        sinks.stream()
            .filter(sink -> sink.role != Role.PASSAGE)
            .map(sink -> new Route(sink, elaborator.progress(), diagnostics))
            .toList();
    Map<String, Long> uses =
        routes.stream().collect(Collectors.groupingBy(Route::name, Collectors.counting()));
    List<Connection> connections = new ArrayList<>();
    for (Route route : routes) {
      String name =
          route.name() + (uses.getOrDefault(route.name(), 0L) > 1 ? "->" + route.to().name : "");
      connections.add(route.connection(name, end(route.from()), end(route.to())));
    }
    return List.copyOf(connections);
  }

  private Connection.End end(Socket socket) {
    return socket.role == Role.PART
        ? socket.position
        : new Connection.End(parts.size() + socket.position.station(), 0);
  }
}
