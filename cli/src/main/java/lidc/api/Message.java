package lidc.api;

import java.util.List;

/**
 * One diagnostic. Its wording may change from version to version.
 *
 * @param file empty if it is about no file
 * @param line from 1; 0 if it is about no line
 * @param column from 1; 0 if it is not known
 * @param notes what explains it
 */
public record Message(
    Severity severity, String file, int line, int column, String text, List<Message> notes) {
  /** How much a message matters. Only an error fails a command. */
  public enum Severity {
    ERROR,
    WARNING,
    REMARK,
    NOTE
  }

  public Message {
    notes = List.copyOf(notes);
  }
}
