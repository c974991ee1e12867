package lidc.frontend.lid;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.frontend.lid.LidParser.SettingContext;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/**
 * Runs the command that a fixed block names: without a shell, in the folder of its {@code .lid}
 * file, and with each parameter as a last argument {@code NAME=VALUE}.
 */
final class Generator {
  private static final int SECONDS = 120;
  private static final int MOST_LINES_SHOWN = 5;
  private static final Pattern REPORT =
      Pattern.compile("\\s*([A-Za-z_]\\w*)\\s*[=:]\\s*(\\S(?:.*\\S)?)\\s*");

  private final List<String> command = new ArrayList<>();
  private final Location location;
  private final Diagnostics diagnostics;

  Generator(SettingContext syntax, Binding binding, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    location = LidToken.at(syntax);
    syntax.STRING().forEach(word -> command.add(LidToken.unquoted(word.getSymbol())));
    binding.parameters().forEach((name, value) -> command.add(name + "=" + value));
  }

  /** The lines {@code name = value} that it prints. */
  Map<String, String> run(boolean allowed) {
    if (!allowed) {
      throw diagnostics.fatal(
          location,
          "this block runs the command '"
              + String.join(" ", command)
              + "'; allow that with --allow-generators");
    }
    try {
      Path output = Files.createTempFile("lidc", ".out");
      Path errors = Files.createTempFile("lidc", ".err");
      // Ctrl-C does not wait for the finally block.
      output.toFile().deleteOnExit();
      errors.toFile().deleteOnExit();
      try {
        execute(output, errors);
        return reports(TextFile.read(output, location, diagnostics));
      } finally {
        Files.deleteIfExists(output);
        Files.deleteIfExists(errors);
      }
    } catch (IOException e) {
      String cause = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      throw diagnostics.fatal(location, "cannot run '" + command.get(0) + "': " + cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw diagnostics.fatal(location, "the generator was interrupted");
    }
  }

  private void execute(Path output, Path errors) throws IOException, InterruptedException {
    File folder = Path.of(location.file()).toAbsolutePath().resolveSibling("").toFile();
    Process process =
        new ProcessBuilder(command)
            .directory(folder)
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    var onShutdown = new Thread(() -> stop(process));
    try {
      Runtime.getRuntime().addShutdownHook(onShutdown);
      process.getOutputStream().close();
      if (!process.waitFor(SECONDS, TimeUnit.SECONDS)) {
        throw diagnostics.fatal(
            location, "the generator did not end within " + SECONDS + " seconds");
      }
    } finally {
      stop(process);
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    }
    if (process.exitValue() != 0) {
      Diagnostic failure =
          Diagnostic.error(location, "the generator failed with exit code " + process.exitValue());
      List<String> lines = TextFile.read(errors, location, diagnostics).lines();
      for (String line :
          lines.subList(Math.max(0, lines.size() - MOST_LINES_SHOWN), lines.size())) {
        failure = failure.withNote(location, line);
      }
      throw diagnostics.fatal(failure);
    }
  }

  private static void stop(Process process) {
    if (process.isAlive()) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  private static Map<String, String> reports(TextFile output) {
    Map<String, String> reports = new LinkedHashMap<>();
    for (String line : output.lines()) {
      Matcher report = REPORT.matcher(line);
      if (report.matches()) {
        reports.put(report.group(1), report.group(2));
      }
    }
    return reports;
  }
}
