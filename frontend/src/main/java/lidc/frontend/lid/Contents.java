package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lidc.frontend.lid.LidParser.BodyContext;
import lidc.frontend.lid.LidParser.ChannelContext;
import lidc.frontend.lid.LidParser.ChoiceContext;
import lidc.frontend.lid.LidParser.ClockContext;
import lidc.frontend.lid.LidParser.DeclaratorContext;
import lidc.frontend.lid.LidParser.DimensionContext;
import lidc.frontend.lid.LidParser.ExpressionContext;
import lidc.frontend.lid.LidParser.InstanceContext;
import lidc.frontend.lid.LidParser.ItemContext;
import lidc.frontend.lid.LidParser.LoopContext;
import lidc.frontend.lid.LidParser.PortContext;
import lidc.frontend.lid.LidParser.PortOptionContext;
import lidc.frontend.lid.LidParser.SettingContext;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.StreamPort;
import org.antlr.v4.runtime.Token;

/**
 * The body of a definition, with its loops, choices and arrays unrolled. Each statement suits the
 * kind of definition, and each name is declared once.
 */
final class Contents {
  static final int MOST_RATE = 4096;

  /** A statement, and the names that it sees. */
  record Scoped<T>(T syntax, Scope scope) {}

  /** A port, or one element of an array of them, such as {@code x[2]}. */
  record Port(String name, PortContext syntax, Scope scope) {
    boolean isInput() {
      return syntax.direction.getText().equals("in");
    }

    Optional<PortOptionContext> option(String key) {
      return syntax.portOption().stream()
          .filter(each -> each.key.getText().equals(key))
          .findFirst();
    }

    /** The cycles that {@code steady every} gives, or 0. */
    int pace() {
      return option("steady")
          .map(steady -> steady.expression(0))
          .map(cycles -> scope.bounded(cycles, "a pace", 1, MOST_RATE))
          .orElse(0);
    }

    StreamPort stream() {
      return new StreamPort(
          portName(name),
          scope.bounded(syntax.expression(), "a width", 1, Long.SIZE),
          option("rate")
              .map(rate -> scope.bounded(rate.expression(0), "a rate", 1, MOST_RATE))
              .orElse(1),
          option("signed").isPresent(),
          at(syntax.declarator()));
    }
  }

  /** An instance, or one element of an array of them. */
  record Instance(String name, InstanceContext syntax, Scope scope, Supplier<Binding> binding) {
    Location location() {
      return at(syntax);
    }
  }

  private final Elaborator elaborator;
  private final Diagnostics diagnostics;
  private final Kind kind;
  private final Scope scope;
  private final Map<String, String> overrides;
  private final Map<String, Location> declared = new HashMap<>();
  private final List<Port> ports = new ArrayList<>();
  private final List<Instance> instances = new ArrayList<>();
  private final List<Scoped<ChannelContext>> channels = new ArrayList<>();
  private final List<Scoped<ClockContext>> clocks = new ArrayList<>();
  private final Map<String, Scoped<SettingContext>> settings = new HashMap<>();

  /** Unrolls a body, in which {@code overrides} replace the values of {@code param}s. */
  Contents(Binding binding, Map<String, String> overrides, Elaborator elaborator) {
    this.elaborator = elaborator;
    this.overrides = overrides;
    diagnostics = elaborator.diagnostics();
    kind = binding.kind();
    scope = elaborator.globals().inner();
    binding
        .parameters()
        .forEach((name, value) -> scope.define(name, binding.location(), () -> value));
    if (binding.definition().body() != null) {
      unroll(binding.definition().body(), scope);
    }
  }

  /** In hardware, the port {@code x[2]} is {@code x_2}. */
  static String portName(String name) {
    return name.replace('[', '_').replace("]", "");
  }

  Scope scope() {
    return scope;
  }

  List<Port> ports() {
    return ports;
  }

  List<StreamPort> streams(boolean inputs) {
    return ports.stream().filter(port -> port.isInput() == inputs).map(Port::stream).toList();
  }

  List<Instance> instances() {
    return instances;
  }

  List<Scoped<ChannelContext>> channels() {
    return channels;
  }

  List<Scoped<ClockContext>> clocks() {
    return clocks;
  }

  Optional<Scoped<SettingContext>> setting(String key) {
    return Optional.ofNullable(settings.get(key));
  }

  private void unroll(BodyContext body, Scope names) {
    elaborator.progress().spend(body.item().size(), at(body));
    for (ItemContext item : body.item()) {
      if (item.parameter() != null) {
        item.parameter().assignment().forEach(each -> elaborator.define(each, names, overrides));
      }
    }
    for (ItemContext item : body.item()) {
      if (item.loop() != null) {
        LoopContext loop = item.loop();
        range(loop.first, loop.last, names, Integer.MIN_VALUE)
            .forEach(i -> unroll(loop.body(), names.with(loop.name(), i)));
      } else if (item.choice() != null) {
        choose(item.choice(), names);
      } else if (item.port() != null) {
        port(item.port(), names);
      } else if (item.instance() != null) {
        instance(item.instance(), names);
      } else if (item.channel() != null) {
        require("channel", at(item), "a channel");
        channels.add(new Scoped<>(item.channel(), names));
      } else if (item.clock() != null) {
        require("period", at(item), "a clock with a period");
        clocks.add(new Scoped<>(item.clock(), names));
      } else if (item.setting() != null) {
        set(item.setting(), names);
      }
    }
  }

  private void choose(ChoiceContext choice, Scope names) {
    List<ExpressionContext> tests = choice.expression();
    int arm = 0;
    while (arm < tests.size() && names.value(tests.get(arm)).signum() == 0) {
      arm++;
    }
    if (arm < choice.body().size()) {
      unroll(choice.body(arm), names.inner());
    }
  }

  private void port(PortContext port, Scope names) {
    List<Token> keys = new ArrayList<>(List.of(port.direction));
    port.portOption().forEach(option -> keys.add(option.key));
    port.placement().forEach(placement -> keys.add(placement.key));
    checkOptions(keys);
    for (Scoped<String> element : elements(port.declarator(), names)) {
      declare(portName(element.syntax()), at(port.declarator()));
      ports.add(new Port(element.syntax(), port, element.scope()));
    }
  }

  private void instance(InstanceContext syntax, Scope names) {
    require("instance", at(syntax), "an instance");
    checkOptions(syntax.placement().stream().map(placement -> placement.key).toList());
    for (Scoped<String> element : elements(syntax.declarator(), names)) {
      String name = element.syntax();
      declare(name, at(syntax));
      Supplier<Binding> binding =
          elaborator
              .progress()
              .lazily(name, at(syntax), () -> elaborator.bind(syntax, element.scope()));
      instances.add(new Instance(name, syntax, element.scope(), binding));
      scope.publish(name, () -> elaborator.published(binding.get(), at(syntax)));
    }
  }

  private void set(SettingContext setting, Scope names) {
    String key = setting.key.getText();
    require(key, at(setting), "'" + key + (key.equals("clock") ? "' without a period" : "'"));
    if (settings.putIfAbsent(key, new Scoped<>(setting, names)) != null) {
      throw diagnostics.fatal(at(setting), "'" + key + "' is given twice");
    }
    if (setting.expression() != null && !names.sees(key)) {
      scope.define(
          key,
          at(setting),
          elaborator.progress().lazily(key, at(setting), () -> names.value(setting.expression())));
    }
  }

  /** The names that a declarator declares, with the last index changing fastest. */
  private List<Scoped<String>> elements(DeclaratorContext declarator, Scope names) {
    List<Scoped<String>> elements = List.of(new Scoped<>(declarator.name().getText(), names));
    for (DimensionContext dimension : declarator.dimension()) {
      ExpressionContext last = dimension.last == null ? dimension.first : dimension.last;
      List<Scoped<String>> longer = new ArrayList<>();
      for (Scoped<String> element : elements) {
        Scope outer = element.scope();
        for (int i : range(dimension.first, last, outer, 0).toArray()) {
          Scope inner = dimension.name() == null ? outer : outer.with(dimension.name(), i);
          longer.add(new Scoped<>(element.syntax() + "[" + i + "]", inner));
        }
      }
      elements = longer;
    }
    return elements;
  }

  private IntStream range(ExpressionContext first, ExpressionContext last, Scope names, int least) {
    int from = names.bounded(first, "an index", least, Integer.MAX_VALUE);
    int to = names.bounded(last, "an index", Integer.MIN_VALUE, Integer.MAX_VALUE);
    elaborator.progress().spend(Math.max(0, 1L + to - from), at(last));
    return IntStream.rangeClosed(from, to);
  }

  private void declare(String name, Location location) {
    Location earlier = declared.putIfAbsent(name, location);
    if (earlier != null) {
      throw diagnostics.fatal(
          Diagnostic.error(location, "'" + name + "' is declared twice")
              .withNote(earlier, "first declared here"));
    }
  }

  private void checkOptions(List<Token> keys) {
    Set<String> seen = new HashSet<>();
    for (Token key : keys) {
      String what = key.getText().equals("=") ? "stimulus" : "'" + key.getText() + "'";
      require(key.getText(), at(key), what);
      if (!seen.add(key.getText())) {
        throw diagnostics.fatal(at(key), what + " is given twice");
      }
    }
  }

  private void require(String word, Location location, String what) {
    if (!kind.allows(word)) {
      throw diagnostics.fatal(location, what + " has no meaning in " + kind.description());
    }
  }
}
