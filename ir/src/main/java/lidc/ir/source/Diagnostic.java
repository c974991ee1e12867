package lidc.ir.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One message to the user, with the notes that explain it. */
public record Diagnostic(
    Severity severity, Location location, String message, List<Diagnostic> notes) {
  private static final int EXCERPT_COLUMNS = 160;

  /** How much a message matters. Only an error rejects the input. */
  public enum Severity {
    ERROR,
    WARNING,
    REMARK,
    NOTE
  }

  public Diagnostic {
    notes = List.copyOf(notes);
  }

  public static Diagnostic error(Location location, String message) {
    return new Diagnostic(Severity.ERROR, location, message, List.of());
  }

  public static Diagnostic warning(Location location, String message) {
    return new Diagnostic(Severity.WARNING, location, message, List.of());
  }

  public static Diagnostic remark(Location location, String message) {
    return new Diagnostic(Severity.REMARK, location, message, List.of());
  }

  public Diagnostic withNote(Location at, String note) {
    var all = new ArrayList<>(notes);
    all.add(new Diagnostic(Severity.NOTE, at, note, List.of()));
    return new Diagnostic(severity, location, message, all);
  }

  /** The message as gcc would lay it out: heading, source line, caret, then the notes. */
  public String render() {
    var text = new StringBuilder(heading());
    if (location.isKnown() && !location.text().isBlank()) {
      text.append(excerpt());
    }
    notes.forEach(note -> text.append(note.heading()));
    return text.toString();
  }

  private String heading() {
    return location + ": " + severity.name().toLowerCase(Locale.ROOT) + ": " + message + "\n";
  }

  private String excerpt() {
    String line = location.text();
    int caret = Math.min(Math.max(location.column() - 1, 0), line.length());
    int from = caret < EXCERPT_COLUMNS ? 0 : caret - EXCERPT_COLUMNS / 2;
    String shown = line.substring(from, Math.min(line.length(), from + EXCERPT_COLUMNS));
    String number = String.format(Locale.ROOT, "%5d", location.line());
    String indent = shown.substring(0, caret - from).replaceAll("[^\t]", " ");
    return number
        + " | "
        + shown.replaceAll("[\\p{Cntrl}&&[^\t]]", "?")
        + "\n"
        + " ".repeat(number.length())
        + " | "
        + indent
        + "^\n";
  }
}
