package lidc.cli.output;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import lidc.ir.source.Diagnostic;

/** What an analysis has found, gathered as text and as JSON side by side. */
public final class Findings {
  /** A list in the text stops after this many; the JSON has all. */
  public static final int MOST_NAMES_SHOWN = 12;

  private final StringBuilder text;
  private final Json json;

  public Findings(Json document) {
    this(new StringBuilder(), document);
  }

  private Findings(StringBuilder text, Json json) {
    this.text = text;
    this.json = json;
  }

  /** Findings that continue this text, but whose keys go into another object. */
  public Findings writingTo(Json object) {
    return new Findings(text, object);
  }

  /** Adds a line for each name, and the whole table under a key. */
  public void table(String key, Map<String, ?> figures) {
    var table = new Json();
    figures.forEach(
        (name, figure) -> {
          table.with(name, figure);
          line("  " + name + ": " + figure);
        });
    json.with(key, table);
  }

  public static String abridged(List<String> items, String separator) {
    String shown = items.stream().limit(MOST_NAMES_SHOWN).collect(joining(separator));
    return items.size() > MOST_NAMES_SHOWN
        ? shown + separator + "(" + (items.size() - MOST_NAMES_SHOWN) + " more)"
        : shown;
  }

  public void line(String line) {
    text.append(line).append('\n');
  }

  public void add(Diagnostic remark) {
    text.append(remark.render());
  }

  public String text() {
    return text.toString();
  }

  public Json json() {
    return json;
  }
}
