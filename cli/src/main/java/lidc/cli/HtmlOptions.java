package lidc.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The report page. */
final class HtmlOptions {
  @Option(names = "--html", paramLabel = "FILE", description = "Write a report as one web page.")
  @Nullable String file;

  /** Before the command's work. */
  void prepare(Invocation invocation) {}

  /** After it. */
  void write(Invocation invocation) {}
}
