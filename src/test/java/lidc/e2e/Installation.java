package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/**
 * One lidc for all tests that need the real command. 'make install' has made it from the classes
 * under test and a copy of the checkout, and both that copy and its jars are gone.
 */
record Installation(Path prefix) {
  private static final Pattern TEST_LIBRARY =
      Pattern.compile("junit|assertj|jqwik|archunit|byte-buddy|databind|surefire|lidc-bench");

  private static Installation shared;

  static synchronized Installation get() throws IOException, InterruptedException {
    if (shared == null) {
      Path folder = Files.createTempDirectory("lidc-installed");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder)));
      Path checkout = checkoutWithJars(folder.resolve("check out"));
      Path prefix = folder.resolve("it's a prefix");
      Run.tool(checkout, "make", "install", "JARS=jars", "PREFIX=" + prefix).succeeded();
      delete(checkout);
      shared = new Installation(prefix);
    }
    return shared;
  }

  /** Runs a command line of the shell, with this lidc on the path and both outputs as one. */
  Run shell(Path folder, String command) throws IOException, InterruptedException {
    return Run.tool(
        folder,
        "env",
        "PATH=" + prefix.resolve("bin") + File.pathSeparator + System.getenv("PATH"),
        "LIDC_JAVA_OPTIONS=-XX:TieredStopAtLevel=1",
        "MAKEFLAGS=",
        "MAKELEVEL=",
        "LC_ALL=C",
        "sh",
        "-ec",
        "exec 2>&1\n" + command);
  }

  /** A copy of one of the installed folders of examples. */
  Path copyExample(String name, Path folder) throws IOException, InterruptedException {
    Path example = prefix.resolve("share/doc/lidc/examples").resolve(name);
    Run.tool(folder, "cp", "-R", example.toString(), name).succeeded();
    return folder.resolve(name);
  }

  private static Path checkoutWithJars(Path checkout) throws IOException, InterruptedException {
    Path jars = Files.createDirectories(checkout.resolve("jars"));
    for (String name :
        List.of("Makefile", "README.md", "LICENSE", "packaging", "docs", "examples")) {
      Run.tool(checkout, "cp", "-R", Run.ROOT.resolve(name).toString(), ".").succeeded();
    }
    int count = 0;
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path path = Path.of(entry);
      if (Files.isDirectory(path.resolve("lidc")) && !Files.exists(path.resolve("lidc/e2e"))) {
        String jar = jars.resolve("module-" + ++count + ".jar").toString();
        ToolProvider packer = ToolProvider.findFirst("jar").orElseThrow();
        assertThat(packer.run(System.out, System.err, "-c0f", jar, "-C", entry, ".")).isZero();
      } else if (entry.endsWith(".jar")
          && !TEST_LIBRARY.matcher(path.getFileName().toString()).find()) {
        Files.copy(path, jars.resolve(path.getFileName()));
      }
    }
    return checkout;
  }

  private static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
