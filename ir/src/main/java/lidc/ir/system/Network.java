package lidc.ir.system;

import java.util.List;
import java.util.stream.Stream;
import lidc.ir.source.Location;

/**
 * A flat system. Every input of a part, and every outside output, has exactly one connection; every
 * other port has one or more. The two ends of a connection are equally wide.
 *
 * @param clocks at least one
 */
public record Network(
    String name,
    Location location,
    List<Clock> clocks,
    List<Terminal> terminals,
    List<Part> parts,
    List<Connection> connections) {
  /** What has ports: an instance of a block, or a port of the system. Names are unique. */
  public sealed interface Station permits Part, Terminal {
    String name();

    Clock clock();

    Location location();

    List<StreamPort> inputs();

    List<StreamPort> outputs();
  }

  /** An instance, whose name is its path, such as {@code row[2].filter}. */
  public record Part(String name, Block block, Clock clock, Location location) implements Station {
    @Override
    public List<StreamPort> inputs() {
      return block.inputs();
    }

    @Override
    public List<StreamPort> outputs() {
      return block.outputs();
    }
  }

  /**
   * A port of the system. Seen from inside, an input has one output.
   *
   * @param stimulus the values that the file gives an input; none means random ones
   * @param steady whether its neighbour promises never to stall
   * @param pace the cycles from each token of a steady neighbour to its next, or 0 if it follows
   *     the system
   */
  public record Terminal(
      StreamPort port, boolean isInput, Clock clock, List<Long> stimulus, boolean steady, int pace)
      implements Station {
    @Override
    public String name() {
      return port.name();
    }

    @Override
    public Location location() {
      return port.location();
    }

    @Override
    public List<StreamPort> inputs() {
      return isInput ? List.of() : List.of(port);
    }

    @Override
    public List<StreamPort> outputs() {
      return isInput ? List.of(port) : List.of();
    }
  }

  /** The parts, and then the terminals. An {@link Connection.End} names a position in this list. */
  public List<Station> stations() {
    return Stream.<Station>concat(parts.stream(), terminals.stream()).toList();
  }

  public Station station(int position) {
    return position < parts.size() ? parts.get(position) : terminals.get(position - parts.size());
  }

  public StreamPort source(Connection connection) {
    return station(connection.from().station()).outputs().get(connection.from().port());
  }

  public boolean crossesClocks(Connection connection) {
    return !station(connection.from().station())
        .clock()
        .equals(station(connection.to().station()).clock());
  }

  /** The same system with other wires. */
  public Network with(List<Connection> others) {
    return new Network(name, location, clocks, terminals, parts, others);
  }
}
