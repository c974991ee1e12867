package lidc.ir.handshake;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** One instance of a unit. */
public final class Node {
  private final int id;
  private final Scope scope;
  private final String name;
  private final Location location;
  private final @Nullable Channel[] inputs;
  private final List<Channel> outputs = new ArrayList<>();
  private Unit unit;
  private int cycle;

  Node(int id, Unit unit, Scope scope, String name, Location location) {
    this.id = id;
    this.unit = unit;
    this.scope = scope;
    this.name = name;
    this.location = location;
    this.inputs = new Channel[unit.inputWidths().size()];
    for (int width : unit.outputWidths()) {
      outputs.add(new Channel(this, outputs.size(), width));
    }
  }

  /** The number for {@link Circuit#node}. */
  public int id() {
    return id;
  }

  public Unit unit() {
    return unit;
  }

  /** Changes to another build of the unit, which has the same channels. */
  public void setUnit(Unit unit) {
    this.unit = unit;
  }

  /** In a static loop that is placed, the cycle of its iteration in which the unit starts. */
  public int cycle() {
    return cycle;
  }

  public void setCycle(int cycle) {
    this.cycle = cycle;
  }

  public Scope scope() {
    return scope;
  }

  /** The C variable or array that the node serves, or "". */
  public String name() {
    return name;
  }

  public Location location() {
    return location;
  }

  public int inputCount() {
    return inputs.length;
  }

  public Channel input(int index) {
    Channel input = inputs[index];
    if (input == null) {
      throw new IllegalStateException("input " + index + " of " + this + " is open");
    }
    return input;
  }

  public List<Channel> inputs() {
    return IntStream.range(0, inputs.length).mapToObj(this::input).toList();
  }

  public List<Channel> outputs() {
    return Collections.unmodifiableList(outputs);
  }

  public Channel output(int index) {
    return outputs.get(index);
  }

  /** Feeds an input from {@code channel}, in place of what fed it before. */
  public void connect(int index, Channel channel) {
    var use = new Channel.Use(this, index);
    Channel old = inputs[index];
    if (old != null) {
      old.uses.remove(use);
    }
    inputs[index] = channel;
    channel.uses.add(use);
  }

  @Override
  public String toString() {
    return unit.mnemonic() + "#" + id;
  }
}
