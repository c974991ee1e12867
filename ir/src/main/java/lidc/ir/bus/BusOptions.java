package lidc.ir.bus;

import java.util.Locale;

/**
 * The interface that the command line asks for.
 *
 * @param width the bits of a beat
 * @param chunk the elements in each half of a ping-pong buffer; a power of two
 */
public record BusOptions(Protocol protocol, int width, int chunk) {
  /** The function's own ports, with no bus. */
  public static final BusOptions NONE = new BusOptions(Protocol.RAM, 0, 0);

  /** What the top module speaks. */
  public enum Protocol {
    RAM,
    AXI,
    ESP;

    /** As the command line spells it. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public boolean hasBus() {
    return protocol != Protocol.RAM;
  }

  public int beatBytes() {
    return width / Byte.SIZE;
  }
}
