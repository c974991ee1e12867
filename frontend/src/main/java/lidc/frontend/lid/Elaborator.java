package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import lidc.frontend.lid.LidParser.AssignmentContext;
import lidc.frontend.lid.LidParser.DefinitionContext;
import lidc.frontend.lid.LidParser.FormalContext;
import lidc.frontend.lid.LidParser.InstanceContext;
import lidc.frontend.lid.LidParser.NameContext;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.ir.system.Block;

/** Binds parameters, and makes the block of each binding once. */
final class Elaborator {
  /**
   * A block, and what the language knows about it besides.
   *
   * @param reported what its generator said
   * @param unrated the ports whose rate a channel may supply
   */
  record Elaborated(Block block, Map<String, Value> reported, Set<String> unrated) {}

  private final Library library;
  private final LidReader.Options options;
  private final LidReader.Functions functions;
  private final Diagnostics diagnostics;
  private final Progress progress;
  private final Scope globals;
  private final VerilogBlocks verilog;
  private final Map<Binding, Elaborated> blocks = new HashMap<>();

  Elaborator(
      Library library,
      LidReader.Options options,
      LidReader.Functions functions,
      Diagnostics diagnostics) {
    this.library = library;
    this.options = options;
    this.functions = functions;
    this.diagnostics = diagnostics;
    progress = new Progress(diagnostics);
    globals = new Scope(diagnostics);
    verilog = new VerilogBlocks(library, options.allowGenerators(), diagnostics);
    library.parameters().forEach(parameter -> define(parameter, globals, options.defines()));
    globals.evaluateAll();
  }

  Diagnostics diagnostics() {
    return diagnostics;
  }

  Progress progress() {
    return progress;
  }

  Scope globals() {
    return globals;
  }

  /** Declares a {@code param}. */
  void define(AssignmentContext parameter, Scope scope, Map<String, String> overrides) {
    Supplier<Value> value =
        () ->
            override(parameter.name(), overrides)
                .orElseGet(() -> scope.value(parameter.expression()));
    String name = parameter.name().getText();
    scope.define(name, at(parameter), progress.lazily(name, at(parameter), value));
  }

  Binding bind(InstanceContext instance, Scope scope) {
    DefinitionContext definition = library.get(instance.name().getText(), at(instance.name()));
    List<String> known =
        formals(definition).stream().map(formal -> formal.name().getText()).toList();
    Map<String, Value> given = new HashMap<>();
    for (AssignmentContext argument : instance.assignment()) {
      String name = argument.name().getText();
      if (!known.contains(name)) {
        throw diagnostics.fatal(
            at(argument),
            "'%s' has no parameter '%s'%s"
                .formatted(definition.id.getText(), name, Spelling.hintOrList(name, known)));
      }
      if (given.put(name, scope.value(argument.expression())) != null) {
        throw diagnostics.fatal(at(argument), "'" + name + "' is given twice");
      }
    }
    return bind(definition, given, at(instance.name()));
  }

  /** Binds a definition that nothing instantiates. */
  Binding bindAlone(DefinitionContext definition, Map<String, String> overrides) {
    Map<String, Value> given = new HashMap<>();
    for (FormalContext formal : formals(definition)) {
      override(formal.name(), overrides)
          .ifPresent(value -> given.put(formal.name().getText(), value));
    }
    return bind(definition, given, at(definition.id));
  }

  /** What other expressions can read from an instance. */
  Map<String, Value> published(Binding binding, Location use) {
    Map<String, Value> values = new LinkedHashMap<>(binding.parameters());
    if (binding.kind() == Kind.SYSTEM || binding.kind() == Kind.C) {
      return values;
    }
    Elaborated elaborated = block(binding, use);
    values.putAll(elaborated.reported());
    Contracts.of(elaborated.block())
        .ifPresent(
            contract -> {
              values.put("latency", Value.of(contract.latency()));
              values.put("interval", Value.of(contract.interval()));
              values.put("hold", Value.of(contract.hold()));
            });
    if (elaborated.block().body() instanceof Block.Handshaking timing) {
      values.put("latency", Value.of(timing.latency()));
      values.put("interval", Value.of(timing.interval()));
    }
    return values;
  }

  Elaborated block(Binding binding, Location use) {
    Elaborated block = blocks.get(binding);
    if (block == null) {
      block = progress.inside(binding, use, () -> elaborate(binding, Map.of()));
      blocks.put(binding, block);
    }
    return block;
  }

  /** A block or chain that is the top, and so takes the command line's parameters. */
  Block top(Binding binding) {
    return progress
        .inside(binding, binding.location(), () -> elaborate(binding, options.defines()))
        .block();
  }

  private Elaborated elaborate(Binding binding, Map<String, String> overrides) {
    var contents = new Contents(binding, overrides, this);
    return switch (binding.kind()) {
      case C -> new Elaborated(function(binding), Map.of(), Set.of());
      case CHAIN ->
          new Elaborated(new ChainBalancer(binding, contents, this).block(), Map.of(), Set.of());
      case STALLABLE, ELASTIC, FIXED -> verilog.elaborate(binding, contents);
      case SYSTEM -> throw new IllegalArgumentException("a system is not a block");
    };
  }

  private Block function(Binding binding) {
    DefinitionContext definition = binding.definition();
    Block.CFunction function = library.function(definition.STRING(), definition.target, binding);
    LidReader.Ports ports = functions.portsOf(function);
    return new Block(binding.name(), ports.inputs(), ports.outputs(), function, binding.location());
  }

  /** Fills in the defaults, each of which sees the parameters before it. */
  private Binding bind(DefinitionContext definition, Map<String, Value> given, Location use) {
    Scope scope = globals.inner();
    Map<String, Value> values = new LinkedHashMap<>();
    for (FormalContext formal : formals(definition)) {
      String name = formal.name().getText();
      if (!given.containsKey(name) && formal.expression() == null) {
        throw diagnostics.fatal(
            use, "parameter '%s' of '%s' needs a value".formatted(name, definition.id.getText()));
      }
      Value value =
          Objects.requireNonNullElseGet(given.get(name), () -> scope.value(formal.expression()));
      scope.define(name, at(formal), () -> value);
      values.put(name, value);
    }
    return new Binding(definition, values);
  }

  private Optional<Value> override(NameContext parameter, Map<String, String> overrides) {
    String text = overrides.get(parameter.getText());
    if (text == null) {
      return Optional.empty();
    }
    Optional<Value> value = LidSyntax.evaluate(text, Map.of());
    if (value.isEmpty()) {
      throw diagnostics.fatal(
          at(parameter),
          "-D gives '%s' the value '%s', which is not a number"
              .formatted(parameter.getText(), text));
    }
    return value;
  }

  private static List<FormalContext> formals(DefinitionContext definition) {
    return definition.formals() == null ? List.of() : definition.formals().formal();
  }
}
