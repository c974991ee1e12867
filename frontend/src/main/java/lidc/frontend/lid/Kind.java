package lidc.frontend.lid;

import java.util.Locale;
import lidc.frontend.lid.LidParser.DefinitionContext;

/** What a definition defines, and the statements and options that suit it. */
enum Kind {
  C("a C block", ""),
  STALLABLE("a stallable block", "in out signed rate clock reset enable registered primed model"),
  ELASTIC("an elastic block", "in out signed rate clock reset latency interval model"),
  FIXED(
      "a fixed block",
      "in out signed rate clock reset start latency interval hold model generator"),
  CHAIN("a chain", "in out signed rate instance channel at latency interval hold"),
  SYSTEM("a system", "in out signed steady = instance channel on at period wires");

  private final String description;
  private final String words;

  Kind(String description, String words) {
    this.description = description;
    this.words = " " + words + " ";
  }

  static Kind of(DefinitionContext definition) {
    return valueOf(definition.kind.getText().toUpperCase(Locale.ROOT));
  }

  boolean allows(String word) {
    return words.contains(" " + word + " ");
  }

  String description() {
    return description;
  }
}
