package lidc.cli.cosim;

import java.io.File;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** An installed program, and the Debian package to name when it fails. */
record Tool(String name, String executable, String debianPackage) {
  /** Looks in the folders of {@code searchPath}, which has the form of {@code PATH}. */
  static Optional<Tool> find(String name, String debianPackage, String searchPath) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(searchPath)
        .filter(folder -> !folder.isEmpty())
        .map(folder -> new File(folder, name).getAbsoluteFile())
        .filter(file -> file.isFile() && file.canExecute())
        .findFirst()
        .map(file -> new Tool(name, file.getPath(), debianPackage));
  }

  static Optional<Tool> find(String name, String debianPackage) {
    return find(name, debianPackage, path());
  }

  static Tool require(String name, String debianPackage) {
    return require(name, debianPackage, path());
  }

  private static String path() {
    return Objects.toString(System.getenv("PATH"), "");
  }

  static Tool require(String name, String debianPackage, String searchPath) {
    return find(name, debianPackage, searchPath)
        .orElseThrow(
            () ->
                new ToolFailedException(
                    name + " is missing; install it (Debian package: " + debianPackage + ")"));
  }

  /** A program that this tool has built. */
  Tool product(Path program) {
    return new Tool("the simulation built by " + name, program.toString(), debianPackage);
  }

  ToolFailedException failure(String what, String output) {
    String heading = name + " " + what + " (Debian package: " + debianPackage + ")";
    return new ToolFailedException(output.isEmpty() ? heading : heading + ":\n" + output);
  }
}
