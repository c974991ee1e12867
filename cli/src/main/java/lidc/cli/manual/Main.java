package lidc.cli.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes the man page to its first argument, and the completion script to its second. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws IOException {
    CommandLine commands = lidc.cli.Main.parser("");
    Files.writeString(Path.of(arguments[0]), ManPage.print(commands.getCommandSpec()));
    Files.writeString(Path.of(arguments[1]), AutoComplete.bash("lidc", commands));
  }
}
