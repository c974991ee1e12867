package lidc.cli.check;

import lidc.cli.output.LoopReport;
import lidc.ir.target.Area;

/** A kind of cell of which a build may use only so many. */
public enum Resource {
  LUTS("LUT"),
  FFS("flip-flop"),
  DSPS("DSP block"),
  BRAMS("block RAM");

  private final String noun;

  Resource(String noun) {
    this.noun = noun;
  }

  /** Its name on the command line. */
  public String key() {
    return LoopReport.words(this);
  }

  long in(Area area) {
    return switch (this) {
      case LUTS -> area.luts();
      case FFS -> area.flipFlops();
      case DSPS -> area.dsps();
      case BRAMS -> area.blockRams();
    };
  }

  String amount(long count) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
