package lidc.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import lidc.cli.Embedding;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;

/** One finished run of the command line, with all that it gave. */
record Call(int exitCode, String output, String log, List<Message> messages, Document document) {
  static Call of(List<String> command, List<Path> sources, List<String> options) {
    int end = options.contains("--") ? options.indexOf("--") : options.size();
    if (options.subList(0, end).stream().anyMatch(option -> option.matches("(?s)--json(=.*)?"))) {
      throw new IllegalArgumentException("--json is not needed; the result has json()");
    }
    try {
      Path json = Files.createTempFile("lidc", ".json");
      try {
        var words = new ArrayList<>(command);
        sources.forEach(source -> words.add(word(source)));
        words.add("--json=" + json);
        words.addAll(options);
        return run(words, json);
      } finally {
        Files.deleteIfExists(json);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A path is never taken for an option, or for a file of options. */
  private static String word(Path source) {
    String name = source.toString();
    return name.startsWith("-") || name.startsWith("@") ? "./" + name : name;
  }

  private static Call run(List<String> words, Path json) throws IOException {
    var output = new ByteArrayOutputStream();
    var embedding = new Embedding();
    int exitCode = embedding.run(words, new PrintStream(output, true, UTF_8));
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted while waiting for lidc");
    }
    var diagnostics = new ArrayList<>(embedding.diagnostics());
    if (exitCode != 0
        && diagnostics.stream().noneMatch(one -> one.severity() == Diagnostic.Severity.ERROR)) {
      diagnostics.add(Diagnostic.error(Location.NONE, lastComplaint(embedding.text())));
    }
    String document = Files.readString(json);
    return new Call(
        exitCode,
        output.toString(UTF_8),
        embedding.text(),
        diagnostics.stream().map(Call::message).toList(),
        document.isEmpty() ? Document.NONE : Document.read(document));
  }

  /** Wrong usage and lidc's own faults are plain lines, and no diagnostics. */
  private static String lastComplaint(String log) {
    return log.lines()
        .filter(line -> line.startsWith("lidc: "))
        .reduce((earlier, later) -> later)
        .map(line -> line.replaceFirst("lidc: (error: )?", ""))
        .orElse(log.strip());
  }

  private static Message message(Diagnostic diagnostic) {
    Location at = diagnostic.location();
    Message.Severity severity =
        switch (diagnostic.severity()) {
          case ERROR -> Message.Severity.ERROR;
          case WARNING -> Message.Severity.WARNING;
          case REMARK -> Message.Severity.REMARK;
          case NOTE -> Message.Severity.NOTE;
        };
    return new Message(
        severity,
        at.file(),
        at.line(),
        at.column(),
        diagnostic.message(),
        diagnostic.notes().stream().map(Call::message).toList());
  }
}
