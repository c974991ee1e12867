package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lidc.frontend.lid.LidParser.AssignmentContext;
import lidc.frontend.lid.LidParser.BodyContext;
import lidc.frontend.lid.LidParser.DefinitionContext;
import lidc.frontend.lid.LidParser.FileContext;
import lidc.frontend.lid.LidParser.InclusionContext;
import lidc.frontend.lid.LidParser.ItemContext;
import lidc.frontend.lid.LidParser.NameContext;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.ir.system.Block;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** The definitions of some files and of all that they import. They share one space of names. */
final class Library {
  private final Diagnostics diagnostics;
  private final Map<String, DefinitionContext> definitions = new LinkedHashMap<>();
  private final List<DefinitionContext> own = new ArrayList<>();
  private final List<AssignmentContext> parameters = new ArrayList<>();
  private final Set<Path> filesRead = new LinkedHashSet<>();

  private record Request(Path path, Location location, boolean isImport) {}

  Library(List<Path> files, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    Deque<Request> pending = new ArrayDeque<>();
    files.forEach(file -> pending.add(new Request(file, Location.ofFile(file.toString()), false)));
    Set<Path> parsed = new HashSet<>();
    while (!pending.isEmpty()) {
      Request request = pending.remove();
      if (parsed.add(identity(request.path()))) {
        FileContext file = LidSyntax.file(read(request.path(), request.location()), diagnostics);
        for (InclusionContext inclusion : file.inclusion()) {
          Token name = inclusion.STRING().getSymbol();
          pending.add(new Request(path(name), at(name), true));
        }
        file.parameter().forEach(each -> parameters.addAll(each.assignment()));
        file.definition().forEach(this::declare);
        own.addAll(request.isImport() ? List.of() : file.definition());
      }
    }
  }

  List<AssignmentContext> parameters() {
    return parameters;
  }

  List<Path> filesRead() {
    return List.copyOf(filesRead);
  }

  Optional<DefinitionContext> find(String name) {
    return Optional.ofNullable(definitions.get(name));
  }

  DefinitionContext get(String name, Location use) {
    return find(name)
        .orElseThrow(
            () ->
                diagnostics.fatal(
                    use,
                    "no block, chain or system is named '"
                        + name
                        + "'"
                        + Spelling.hintOrList(name, definitions.keySet())));
  }

  /** The systems that are not merely imported. */
  List<DefinitionContext> systems() {
    return own.stream().filter(definition -> Kind.of(definition) == Kind.SYSTEM).toList();
  }

  /** The one system, or else the one block or chain, that no other definition instantiates. */
  DefinitionContext top(Location file) {
    Set<String> used = new HashSet<>();
    for (DefinitionContext definition : definitions.values()) {
      instantiated(definition.body())
          .filter(name -> !name.equals(definition.id.getText()))
          .forEach(used::add);
    }
    List<DefinitionContext> all = systems().isEmpty() ? own : systems();
    List<DefinitionContext> unused =
        all.stream().filter(each -> !used.contains(each.id.getText())).toList();
    if (all.isEmpty()) {
      throw diagnostics.fatal(file, "there is no system, chain or block to build");
    }
    if (unused.size() > 1) {
      List<String> names = unused.stream().map(each -> "'" + each.id.getText() + "'").toList();
      throw diagnostics.fatal(
          at(unused.get(1).id),
          "the top could be " + Spelling.alternatives(names) + "; choose one with --top");
    }
    // If all are used they hold each other, which elaboration reports.
    return unused.isEmpty() ? all.get(0) : unused.get(0);
  }

  TextFile read(Path path, Location request) {
    filesRead.add(path);
    return TextFile.read(path, request, diagnostics);
  }

  /** The file that a string names. */
  Path path(Token string) {
    return path(LidToken.unquoted(string), at(string));
  }

  /** A path from the folder of the file that names it. Either kind of slash will do. */
  Path path(String name, Location use) {
    try {
      return Path.of(use.file()).resolveSibling(name.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw diagnostics.fatal(use, "cannot read '" + name + "': " + e.getReason());
    }
  }

  /** A C function, whose files can be read. */
  Block.CFunction function(List<TerminalNode> files, NameContext name, Binding binding) {
    List<Path> paths = new ArrayList<>();
    for (TerminalNode file : files) {
      Path path = path(file.getSymbol());
      read(path, at(file.getSymbol()));
      paths.add(path);
    }
    return new Block.CFunction(List.copyOf(paths), name.getText(), binding.macros(), at(name));
  }

  private void declare(DefinitionContext definition) {
    DefinitionContext earlier = definitions.putIfAbsent(definition.id.getText(), definition);
    if (earlier != null) {
      throw diagnostics.fatal(
          Diagnostic.error(at(definition.id), "'" + definition.id.getText() + "' is defined twice")
              .withNote(at(earlier.id), "first defined here"));
    }
  }

  private static Stream<String> instantiated(@Nullable BodyContext body) {
    return body == null ? Stream.empty() : body.item().stream().flatMap(Library::instantiatedBy);
  }

  private static Stream<String> instantiatedBy(ItemContext item) {
    if (item.loop() != null) {
      return instantiated(item.loop().body());
    }
    if (item.choice() != null) {
      return item.choice().body().stream().flatMap(Library::instantiated);
    }
    return Stream.ofNullable(item.instance()).map(instance -> instance.name().getText());
  }

  private static Path identity(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException reportedWhenRead) {
      return path;
    }
  }
}
