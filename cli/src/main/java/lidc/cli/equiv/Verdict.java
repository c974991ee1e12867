package lidc.cli.equiv;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The result of a comparison.
 *
 * @param text what was found, in one line
 * @param cycles for which there is no difference, if it is {@link Kind#BOUNDED}
 * @param skipped the regions that are the same in both, and that no prover has looked into
 * @param witness the run that shows a difference, or a wait that was not seen to end
 */
public record Verdict(
    Kind kind,
    String text,
    List<String> notes,
    int cycles,
    List<String> skipped,
    @Nullable Witness witness) {
  /** The kinds of result. */
  public enum Kind {
    PROVEN,
    /** Of two traces, as is the next. */
    EQUAL,
    INCOMPLETE,
    BOUNDED,
    UNDECIDED,
    DIFFERENT,
    INCOMPATIBLE;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Verdict of(Kind kind, String text) {
    return new Verdict(kind, text, List.of(), 0, List.of(), null);
  }

  static Verdict bounded(int cycles) {
    String text = "no difference up to " + cycles + " cycles from reset";
    return new Verdict(Kind.BOUNDED, text, List.of(), cycles, List.of(), null);
  }

  static Verdict shownBy(Witness witness, Kind kind, String text) {
    return new Verdict(kind, text, witness.inputs(), 0, List.of(), witness);
  }

  public Verdict withNote(String note) {
    List<String> all = Stream.concat(notes.stream(), Stream.of(note)).toList();
    return new Verdict(kind, text, all, cycles, skipped, witness);
  }

  Verdict skipping(List<String> regions) {
    return new Verdict(kind, text, notes, cycles, regions, witness);
  }
}
