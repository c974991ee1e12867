package lidc.ir.system;

import java.util.List;
import lidc.ir.source.Location;

/**
 * A channel. It is a register at its source, {@code repeaters} stages of wire, and a queue at its
 * end, which a token passes at once if it is empty. With relay stations and a queue of one slot
 * that is {@code repeaters + 1} sections, each of which takes one cycle and holds two tokens.
 *
 * @param name unique; by default its two ends, as in {@code a.y->b.x}
 * @param repeaters 0 for a wire that takes no time
 * @param queue its slots; 0 leaves the choice to lidc
 * @param tokens the initial ones, the first to arrive first
 * @param marking how many of them each section holds, from the source on; empty leaves that to lidc
 */
public record Connection(
    String name,
    End from,
    End to,
    Style style,
    int repeaters,
    int queue,
    List<Long> tokens,
    List<Integer> marking,
    Location location) {
  /** A station's position in {@link Network#stations}, and that of one of its inputs or outputs. */
  public record End(int station, int port) {}

  /** What the repeaters are, and how the sender learns that there is room. */
  public enum Style {
    RELAY,
    /** Plain flip-flops, like the two that follow. */
    CREDIT,
    ON_OFF,
    ACK_NACK
  }

  public Connection withWire(int stages, List<Integer> sections) {
    return new Connection(name, from, to, style, stages, queue, tokens, sections, location);
  }

  public Connection withQueue(int slots) {
    return new Connection(name, from, to, style, repeaters, slots, tokens, marking, location);
  }
}
