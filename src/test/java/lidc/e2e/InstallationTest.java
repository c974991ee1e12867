package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lidc.cli.Main;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import picocli.CommandLine;

@Execution(ExecutionMode.CONCURRENT)
class InstallationTest {
  @TempDir Path folder;
  private Installation installed;

  @BeforeEach
  void install() throws Exception {
    installed = Installation.get();
  }

  @Test
  void theUnpackedArchiveNeedsOnlyJava() throws Exception {
    make("dist", "DISTDIR=" + folder).succeeded();
    installed
        .shell(folder, "mkdir 'a b' && tar -xf lidc-*.tar.gz -C 'a b' --strip-components=1")
        .succeeded();
    Path examples = folder.resolve("a b/share/doc/lidc/examples");
    Run run =
        Run.tool(
            examples,
            "env",
            "-i",
            "PATH=" + folder.resolve("nothing"),
            "JAVA_HOME=" + System.getProperty("java.home"),
            "LIDC_JAVA_OPTIONS=-XX:TieredStopAtLevel=1",
            folder.resolve("a b/bin/lidc").toString(),
            "sim",
            "gcd.c");
    assertThat(run.succeeded().out()).isEqualTo(Files.readString(examples.resolve("gcd.out")));
  }

  @Test
  void aStagedInstallationIsRemovedWithoutTheUsersFiles() throws Exception {
    Path stage = folder.resolve("st age");
    make("install", "DESTDIR=" + stage, "PREFIX=/opt/x").succeeded();
    assertThat(stage.resolve("opt/x/bin/lidc")).isExecutable();
    Path own = Files.writeString(stage.resolve("opt/x/share/doc/lidc/examples/mine.c"), "int x;");

    make("uninstall", "DESTDIR=" + stage, "PREFIX=/opt/x").succeeded();
    assertThat(filesIn(stage)).containsExactly(own);
    assertThat(stage.resolve("opt/x/lib/lidc")).doesNotExist();
    assertThat(make("uninstall", "DESTDIR=" + stage, "PREFIX=/opt/x").err())
        .contains("lidc is not installed in " + stage);
  }

  @Test
  void aPrefixThatJavaCannotUseIsRefused() throws Exception {
    Run run = make("install", "PREFIX=" + folder.resolve("a:b"));
    assertThat(run.exitCode()).isNotZero();
    assertThat(run.err()).contains("whose name holds a ':'");
    assertThat(folder.resolve("a:b")).doesNotExist();
  }

  @Test
  void theCommandWorksThroughAChainOfLinks() throws Exception {
    String command = "ln -s \"$(command -v lidc)\" one; ln -s one two; ./two --version; rm one two";
    assertThat(installed.shell(folder, command).succeeded().out()).startsWith("lidc ");
  }

  @Test
  void aMissingJavaIsAMissingTool() throws Exception {
    String command = installed.prefix().resolve("bin/lidc").toString();
    Run run = Run.tool(folder, "env", "-i", "PATH=" + folder, command, "--version");
    assertThat(run.exitCode()).isEqualTo(4);
    assertThat(run.err()).contains("java is missing");
  }

  @Test
  void theManPageIsCleanAndHasEveryOption() throws Exception {
    String page = installed.prefix().resolve("share/man/man1/lidc.1").toString();
    Run shown = Run.tool(folder, "groff", "-man", "-ww", "-Tascii", "-P-cbou", page).succeeded();
    assertThat(shown.err()).isEmpty();
    for (CommandLine command : Main.parser("").getSubcommands().values()) {
      assertThat(shown.out().split("[\\s,]+", -1))
          .contains(command.getCommandName())
          .containsAll(command.getCommandSpec().optionsMap().keySet());
    }
    assertThat(shown.out()).containsOnlyOnce("--top NAME");
  }

  @Test
  void bashCompletesCommandsAndTheirOptions() throws Exception {
    assertThat(completions("co")).containsExactlyInAnyOrder("compile", "cosim");
    assertThat(completions("cosim --simu")).containsExactly("--simulator");
    assertThat(completions("compile --simu")).isEmpty();
  }

  private List<String> completions(String typed) throws Exception {
    String script =
        """
        source "$0"
        COMP_LINE="lidc $1" COMP_WORDS=(lidc $1)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        [[ $(complete -p lidc) =~ -F\\ ([^ ]+) ]] && "${BASH_REMATCH[1]}"
        for word in "${COMPREPLY[@]}"; do echo "$word"; done
        """;
    String file = installed.prefix().resolve("share/bash-completion/completions/lidc").toString();
    return Run.tool(folder, "bash", "-c", script, file, typed).succeeded().out().lines().toList();
  }

  private Run make(String... arguments) throws Exception {
    String jars = "JARS=" + installed.prefix().resolve("lib/lidc");
    return Run.tool(
        folder,
        Stream.concat(Stream.of("make", "-C", Run.ROOT.toString(), jars), Stream.of(arguments))
            .toArray(String[]::new));
  }

  private static List<Path> filesIn(Path tree) throws IOException {
    try (Stream<Path> files = Files.walk(tree)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
