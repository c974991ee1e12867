package lidc.ir.handshake;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** One output of a node. It may have any number of uses until forks and sinks are inserted. */
public final class Channel {
  /** One input of a node. */
  public record Use(Node node, int input) {
    /** How many iterations after the producer's the one is that the token is for. */
    public int distance() {
      return node.unit() instanceof Unit.Carry && input == Unit.Carry.NEXT
          ? 1
          : input == 0 ? node.unit().initialTokens() : 0;
    }

    public boolean crossesIteration() {
      return distance() > 0;
    }
  }

  final Set<Use> uses = new LinkedHashSet<>();

  private final Node producer;
  private final int index;
  private final int width;
  private String name;

  Channel(Node producer, int index, int width) {
    this.producer = producer;
    this.index = index;
    this.width = width;
    this.name = producer.name();
  }

  public Node producer() {
    return producer;
  }

  /** The position among the producer's outputs. */
  public int index() {
    return index;
  }

  public int width() {
    return width;
  }

  /** The C variable or array that the channel serves, or "". */
  public String name() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  /** A snapshot of the uses, in the order in which they were connected. */
  public List<Use> uses() {
    return List.copyOf(uses);
  }

  /** The only use, once forks and sinks are inserted. */
  public Use use() {
    if (uses.size() != 1) {
      throw new IllegalStateException(producer + " has an output with " + uses.size() + " uses");
    }
    return uses.iterator().next();
  }

  /** The scope in each run of which this channel carries one token. */
  public Scope scope() {
    return producer.unit() instanceof Unit.Leave ? producer.scope().parent() : producer.scope();
  }

  public boolean isConstant() {
    return producer.unit() instanceof Unit.Source;
  }
}
