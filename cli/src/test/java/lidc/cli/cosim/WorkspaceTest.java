package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceTest {
  private static final Tool SHELL = Tool.require("sh", "dash", System.getenv("PATH"));
  private static final List<String> HANG = List.of("-c", "sleep 600 & wait");

  @TempDir Path folder;

  /** Starts a tool that hangs, says so, and waits to be stopped. */
  static final class Hanging {
    private Hanging() {}

    public static void main(String[] arguments) throws Exception {
      Workspace.Job job = new Workspace(Path.of(arguments[0])).start(SHELL, HANG);
      while (job.process().children().findAny().isEmpty()) {
        Thread.sleep(10);
      }
      System.out.println("started");
      job.await(Duration.ofMinutes(1));
    }
  }

  @Test
  void stopsAToolThatHangs() throws IOException {
    try (var workspace = new Workspace(folder)) {
      Workspace.Job job = workspace.start(SHELL, HANG);

      assertThatThrownBy(() -> job.await(Duration.ofMillis(100)))
          .hasMessageContainingAll("sh was stopped", "Debian package: dash");
      assertThat(job.process().isAlive()).isFalse();
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aSignalLeavesNoFolderAndNoProcess() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process jvm =
        new ProcessBuilder(java, "-cp", classes, Hanging.class.getName(), folder.toString())
            .start();
    try (BufferedReader output = jvm.inputReader(UTF_8)) {
      assertThat(output.readLine()).isEqualTo("started");
      List<ProcessHandle> tools = jvm.descendants().toList();
      jvm.destroy();
      jvm.waitFor();

      assertThat(folder).isEmptyDirectory();
      // A process that has ended has no command, even before its parent has collected it.
      assertThat(tools).hasSize(2).allMatch(tool -> tool.info().command().isEmpty());
    }
  }
}
