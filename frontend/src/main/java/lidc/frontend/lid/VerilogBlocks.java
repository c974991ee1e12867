package lidc.frontend.lid;

import static java.util.Objects.requireNonNull;
import static lidc.frontend.lid.LidToken.at;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import lidc.frontend.lid.LidParser.FormalContext;
import lidc.frontend.lid.LidParser.FormalsContext;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;
import lidc.ir.system.VerilogModule;
import lidc.ir.system.VerilogModule.Source;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/**
 * Makes stallable, elastic and fixed blocks. All the blocks that name a module get the same one.
 */
final class VerilogBlocks {
  private final Library library;
  private final boolean allowGenerators;
  private final Diagnostics diagnostics;
  private final Map<List<Source>, Map<String, ModuleHeader>> scanned = new HashMap<>();
  private final Map<String, Source> homes = new HashMap<>();

  VerilogBlocks(Library library, boolean allowGenerators, Diagnostics diagnostics) {
    this.library = library;
    this.allowGenerators = allowGenerators;
    this.diagnostics = diagnostics;
  }

  Elaborator.Elaborated elaborate(Binding binding, Contents contents) {
    Map<String, String> reports =
        contents
            .setting("generator")
            .map(it -> new Generator(it.syntax(), binding, diagnostics).run(allowGenerators))
            .orElse(Map.of());
    Map<String, Value> reported = numbers(reports, contents, binding);
    VerilogModule module = module(binding, contents, reports);
    var contracts = new Contracts(contents, reported, diagnostics);
    Block.Body body =
        switch (binding.kind()) {
          case STALLABLE -> stallable(module, contents);
          case ELASTIC ->
              new Block.Handshaking(
                  module,
                  contracts.figure("latency").orElse(1),
                  contracts.figure("interval").orElse(1));
          default -> new Block.Fixed(module, contract(contracts, binding));
        };
    Set<String> unrated =
        contents.ports().stream()
            .filter(port -> binding.kind() == Kind.ELASTIC && port.option("rate").isEmpty())
            .map(port -> Contents.portName(port.name()))
            .collect(Collectors.toSet());
    var block =
        new Block(
            binding.name(),
            contents.streams(true),
            contents.streams(false),
            body,
            binding.location());
    return new Elaborator.Elaborated(block, reported, unrated);
  }

  /** The integers among a generator's reports, which become names in the block. */
  private Map<String, Value> numbers(
      Map<String, String> reports, Contents contents, Binding binding) {
    Map<String, Value> numbers = new LinkedHashMap<>();
    reports.forEach(
        (name, text) -> {
          if (text.matches("-?\\d{1,18}")) {
            Value value = Value.of(Long.parseLong(text));
            numbers.put(name, value);
            if (!contents.scope().declares(name)) {
              contents.scope().define(name, binding.location(), () -> value);
            }
          } else if (List.of("latency", "interval", "hold").contains(name)) {
            throw diagnostics.fatal(
                binding.location(),
                "the generator reports '%s' as '%s', which is not an integer"
                    .formatted(name, text));
          }
        });
    return numbers;
  }

  private Contract contract(Contracts contracts, Binding binding) {
    int latency =
        contracts
            .figure("latency")
            .orElseThrow(
                () ->
                    diagnostics.fatal(
                        binding.location(),
                        "fixed block '"
                            + binding.name()
                            + "' needs a 'latency', or a generator that prints 'latency = N'"));
    return contracts.contract(latency, 1, contracts.figure("hold").orElse(1), binding.location());
  }

  private Block.Stallable stallable(VerilogModule module, Contents contents) {
    boolean registered = contents.setting("registered").isPresent();
    Optional<Location> primed = contents.setting("primed").map(setting -> at(setting.syntax()));
    if (primed.isPresent() && !registered) {
      diagnostics.error(primed.get(), "only a 'registered' block can be 'primed'");
    }
    for (StreamPort output : contents.streams(false)) {
      if (registered && output.rate() != 1) {
        diagnostics.error(output.location(), "an output of a 'registered' block must have rate 1");
      }
    }
    if (!module.clock().isEmpty() && module.control().isEmpty()) {
      diagnostics.error(
          module.location(),
          "module '"
              + module.name()
              + "' has a clock but no enable, so it cannot stall; name one with 'enable', or make the block 'fixed'");
    }
    return new Block.Stallable(module, registered, primed.isPresent());
  }

  private VerilogModule module(Binding binding, Contents contents, Map<String, String> reports) {
    Location location = at(binding.definition().target);
    String name = reports.getOrDefault("module", binding.definition().target.getText());
    List<Source> sources = sources(binding.definition().STRING(), reports.get("file"));
    ModuleHeader header = header(name, sources, location);
    SortedMap<String, Long> parameters =
        parameters(binding, name, header, contents.setting("generator").isPresent());
    var pinout = new Pinout(name, header, parameters, diagnostics);
    contents
        .ports()
        .forEach(
            port -> pinout.connect(port.stream(), port.isInput(), binding.kind() == Kind.ELASTIC));
    String clock = pinout.control("clock", contents);
    String reset = pinout.control("reset", contents);
    String control =
        binding.kind() == Kind.ELASTIC
            ? ""
            : pinout.control(binding.kind() == Kind.FIXED ? "start" : "enable", contents);
    pinout.reportUnused(location);
    boolean isLow =
        contents
            .setting("reset")
            .map(setting -> setting.syntax().level)
            .map(level -> level.getText().equals("low"))
            .orElse(Pinout.isUsuallyLow(reset));
    Block.CFunction model =
        contents
            .setting("model")
            .map(it -> library.function(it.syntax().STRING(), it.syntax().name(), binding))
            .orElse(null);
    return new VerilogModule(
        name, sources, parameters, clock, reset, isLow, control, model, location);
  }

  /** The files of a block. One that a generator reports takes the place of the first. */
  private List<Source> sources(List<TerminalNode> files, @Nullable String generated) {
    List<Source> sources = new ArrayList<>();
    for (TerminalNode file : files) {
      Location location = at(file.getSymbol());
      Path path =
          generated != null && sources.isEmpty()
              ? library.path(generated, location)
              : library.path(file.getSymbol());
      sources.add(new Source(path, library.read(path, location).text()));
    }
    return List.copyOf(sources);
  }

  private ModuleHeader header(String name, List<Source> sources, Location use) {
    Map<String, ModuleHeader> modules = scanned.computeIfAbsent(sources, HeaderScanner::scan);
    ModuleHeader header = modules.get(name);
    if (header == null) {
      String files =
          Spelling.alternatives(sources.stream().map(it -> "'" + it.path() + "'").toList());
      throw diagnostics.fatal(
          use,
          "there is no module '"
              + name
              + "' in "
              + files
              + Spelling.hintOrList(name, modules.keySet()));
    }
    Source home =
        sources.stream()
            .filter(it -> it.path().toString().equals(header.location().file()))
            .findFirst()
            .orElseThrow();
    Source earlier = homes.putIfAbsent(name, home);
    if (earlier != null && !earlier.text().equals(home.text())) {
      throw diagnostics.fatal(
          use,
          earlier.path().equals(home.path())
              ? "the generator wrote two different modules '"
                  + name
                  + "'; it must name each, and print 'module = NAME'"
              : "module '%s' is defined in both '%s' and '%s'"
                  .formatted(name, earlier.path(), home.path()));
    }
    return header;
  }

  /** The parameters of the module. Those of a generated block may be for its generator alone. */
  private SortedMap<String, Long> parameters(
      Binding binding, String module, ModuleHeader header, boolean isGenerated) {
    SortedMap<String, Long> parameters = new TreeMap<>();
    FormalsContext formals = binding.definition().formals();
    for (FormalContext formal : formals == null ? List.<FormalContext>of() : formals.formal()) {
      String name = formal.name().getText();
      Value value = requireNonNull(binding.parameters().get(name));
      if (!header.settable().contains(name)) {
        if (!isGenerated) {
          diagnostics.error(
              at(formal),
              "module '%s' has no parameter '%s'%s"
                  .formatted(module, name, Spelling.hintOrList(name, header.settable())));
        }
      } else if (value.isInteger() && Value.fits(value.number().getNumerator(), Long.SIZE)) {
        parameters.put(name, value.number().getNumerator().longValue());
      } else {
        diagnostics.error(
            at(formal), "a module's parameter must be an integer of at most 64 bits, not " + value);
      }
    }
    return parameters;
  }
}
