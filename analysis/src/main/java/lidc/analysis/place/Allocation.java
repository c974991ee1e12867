package lidc.analysis.place;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * How one placement differs from the plain one, which sizes every loop for its best rate. Any
 * allocation gives a right circuit that meets the period.
 *
 * @param intervals by scope number, for the loops that need not reach their best rate
 * @param spare more slots at some inputs, to ride out slow arms and inner loops
 * @param trim what becomes of slots that a loop without choice turns out not to need
 * @param leastPeriod an interval that trimming may slow any loop to
 */
public record Allocation(
    Map<Integer, Long> intervals,
    SortedMap<Input, Integer> spare,
    Trim trim,
    BigFraction leastPeriod) {
  public static final Allocation PLAIN =
      new Allocation(Map.of(), new TreeMap<>(), Trim.NONE, BigFraction.ONE);

  /** An input of a node, by numbers, which are the same in every lowering of a kernel. */
  public record Input(int node, int input) implements Comparable<Input> {
    @Override
    public int compareTo(Input other) {
      return node != other.node
          ? Integer.compare(node, other.node)
          : Integer.compare(input, other.input);
    }
  }

  /** How hard to look for slots that are not needed. */
  public enum Trim {
    NONE,
    FAST,
    EXACT
  }

  public Allocation withIntervals(Map<Integer, Long> least) {
    return new Allocation(least, spare, trim, leastPeriod);
  }

  public Allocation withSpare(SortedMap<Input, Integer> slots) {
    return new Allocation(intervals, slots, trim, leastPeriod);
  }

  public Allocation trimmed(Trim how, BigFraction period) {
    return new Allocation(intervals, spare, how, period);
  }

  /** Puts a queue that costs no cycle before an input. */
  static Node addSpare(Circuit circuit, Input at, int slots) {
    Node consumer = circuit.node(at.node());
    Channel channel = consumer.input(at.input());
    Node queue = circuit.append(channel, new Unit.Buffer(channel.width(), Unit.Cut.READY, slots));
    consumer.connect(at.input(), queue.output(0));
    return queue;
  }
}
