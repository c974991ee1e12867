package lidc.frontend.lid;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lidc.frontend.lid.LidParser.DefinitionContext;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code .lid} files. Whatever it returns is free of errors; otherwise it reports them and
 * throws {@link InputRejectedException}.
 */
public final class LidReader {
  /**
   * What the command line says.
   *
   * @param defines values for {@code param}s and for the top's parameters; other names are ignored
   * @param period in picoseconds, for a system that declares no clock
   */
  public record Options(
      @Nullable String top, Map<String, String> defines, int period, boolean allowGenerators) {
    Clock clock() {
      return new Clock("", period, 0, "");
    }
  }

  /** Compiles C, and reports its errors. */
  public interface Functions {
    Ports portsOf(Block.CFunction function);
  }

  public record Ports(List<StreamPort> inputs, List<StreamPort> outputs) {}

  private final Options options;
  private final Diagnostics diagnostics;
  private final Location firstFile;
  private final Library library;
  private final Elaborator elaborator;

  /** Parses the files, and those that they import. */
  public LidReader(
      List<Path> files, Options options, Functions functions, Diagnostics diagnostics) {
    this.options = options;
    this.diagnostics = diagnostics;
    firstFile = files.isEmpty() ? Location.NONE : Location.ofFile(files.get(0).toString());
    library = new Library(files, diagnostics);
    elaborator = new Elaborator(library, options, functions, diagnostics);
  }

  /** Whether the files themselves, and not only their imports, define a system. */
  public boolean hasSystem() {
    return !library.systems().isEmpty();
  }

  /** The top system. A block or a chain that is the top becomes a system with the same ports. */
  public Network network() {
    String name = options.top();
    DefinitionContext definition =
        name == null ? library.top(firstFile) : library.get(name, firstFile);
    Binding top = elaborator.bindAlone(definition, options.defines());
    Network network =
        top.kind() == Kind.SYSTEM
            ? new SystemFlattener(library, elaborator, options).flatten(top)
            : around(elaborator.top(top));
    diagnostics.stopIfErrors();
    return network;
  }

  /** The block or chain of this name, with its default parameters. */
  public Optional<Block> block(String name) {
    Optional<Block> block =
        library
            .find(name)
            .filter(definition -> Kind.of(definition) != Kind.SYSTEM)
            .map(definition -> elaborator.bindAlone(definition, Map.of()))
            .map(binding -> elaborator.block(binding, binding.location()).block());
    diagnostics.stopIfErrors();
    return block;
  }

  /** Every file that has been read so far. */
  public List<Path> filesRead() {
    return library.filesRead();
  }

  private Network around(Block block) {
    Clock clock = options.clock();
    Set<String> names = new HashSet<>();
    List<Network.Terminal> terminals = new ArrayList<>();
    List<Connection> connections = new ArrayList<>();
    List<StreamPort> ports =
        Stream.concat(block.inputs().stream(), block.outputs().stream()).toList();
    List<String> outside = ports.stream().map(port -> claim(port.name(), names)).toList();
    String part = claim(block.name(), names);
    for (int i = 0; i < ports.size(); i++) {
      StreamPort port = ports.get(i);
      boolean isInput = i < block.inputs().size();
      var single = new StreamPort(outside.get(i), port.width(), 1, port.signed(), port.location());
      terminals.add(new Network.Terminal(single, isInput, clock, List.of(), false, 0));
      var outer = new Connection.End(1 + i, 0);
      var inner = new Connection.End(0, isInput ? i : i - block.inputs().size());
      String inside = part + "." + port.name();
      connections.add(
          isInput
              ? plain(single.name() + "->" + inside, outer, inner, port.location())
              : plain(inside + "->" + single.name(), inner, outer, port.location()));
    }
    List<Network.Part> parts = List.of(new Network.Part(part, block, clock, block.location()));
    return new Network(
        block.name(),
        block.location(),
        List.of(clock),
        List.copyOf(terminals),
        parts,
        List.copyOf(connections));
  }

  private static Connection plain(
      String name, Connection.End from, Connection.End to, Location location) {
    return new Connection(
        name, from, to, Connection.Style.RELAY, 0, 0, List.of(), List.of(), location);
  }

  private static String claim(String wanted, Set<String> taken) {
    String name = wanted;
    while (!taken.add(name)) {
      name += "_";
    }
    return name;
  }
}
