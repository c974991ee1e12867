package lidc.sim.trace;

import java.util.List;
import java.util.Locale;

/**
 * A channel as a trace declares it.
 *
 * @param fields the name of each value in a token
 */
public record TracedChannel(String name, Kind kind, List<String> fields) {
  static final String HEADING = "lidc trace";
  static final int VERSION = 1;
  static final String DECLARATION = "channel";

  /** Where it is. Only an output shows that a run is shorter, as the others may run ahead. */
  public enum Kind {
    IN,
    OUT,
    /** What a call has changed in an outside array: an address, and the word that it then holds. */
    ARRAY,
    INNER;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
