package lidc.ir.cdfg;

import java.util.List;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;

/**
 * The statement that a loop came from. Passes keep it on the loop's header.
 *
 * @param keyword {@code for}, {@code while}, {@code do}, or what else made the loop
 */
public record LoopSource(String keyword, Location location, List<Pragma> pragmas) {
  /** The loop's name in reports and waveforms, such as {@code for.line12}. */
  public String label() {
    return keyword + ".line" + location.line();
  }
}
