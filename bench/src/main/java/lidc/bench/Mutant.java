package lidc.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * An input of the mutation campaign, changed or not. Each character of a text is one byte.
 *
 * @param companions the other files that the command needs, by name
 * @param command lidc's arguments, with the files' bare names; empty if it is only read
 */
record Mutant(
    InputKind kind,
    String name,
    String text,
    Map<String, String> companions,
    List<String> command) {
  Mutant with(String otherText) {
    return new Mutant(kind, name, otherText, companions, command);
  }

  Mutant with(List<String> otherCommand) {
    return new Mutant(kind, name, text, companions, otherCommand);
  }

  /** Writes the files, and gives the command for them. */
  List<String> writeTo(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (Map.Entry<String, String> companion : companions.entrySet()) {
      Files.writeString(folder.resolve(companion.getKey()), companion.getValue(), ISO_8859_1);
    }
    Files.writeString(folder.resolve(name), text, ISO_8859_1);
    return command.stream()
        .map(
            word ->
                word.equals(name) || companions.containsKey(word)
                    ? folder.resolve(word).toString()
                    : word)
        .toList();
  }
}
