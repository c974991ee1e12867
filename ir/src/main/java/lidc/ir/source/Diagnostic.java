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
    return render(false);
  }

  /** The same, in gcc's colours if they are wanted. */
  public String render(boolean colour) {
    var text = new StringBuilder(heading(colour));
    if (location.isKnown() && !location.text().isBlank()) {
      text.append(excerpt(colour));
    }
    notes.forEach(note -> text.append(note.heading(colour)));
    return text.toString();
  }

  /** No control character of the user's reaches a terminal. */
  private String heading(boolean colour) {
    return paint(location.toString().replaceAll("\\p{Cntrl}", "?") + ":", "", colour)
        + " "
        + paint(severity.name().toLowerCase(Locale.ROOT) + ":", hue(), colour)
        + " "
        + message.replaceAll("[\\p{Cntrl}&&[^\\t\\n]]", "?")
        + "\n";
  }

  private String hue() {
    return switch (severity) {
      case ERROR -> ";31";
      case WARNING -> ";35";
      case REMARK -> ";34";
      case NOTE -> ";36";
    };
  }

  private static String paint(String text, String hue, boolean colour) {
    return colour ? "\u001b[01" + hue + "m" + text + "\u001b[m" : text;
  }

  private String excerpt(boolean colour) {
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
        + paint("^", hue(), colour)
        + "\n";
  }
}
