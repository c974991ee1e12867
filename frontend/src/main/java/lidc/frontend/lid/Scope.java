package lidc.frontend.lid;

import static java.util.stream.Collectors.joining;
import static lidc.frontend.lid.LidToken.at;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import lidc.frontend.lid.LidParser.ExpressionContext;
import lidc.frontend.lid.LidParser.IndexedContext;
import lidc.frontend.lid.LidParser.NameContext;
import lidc.frontend.lid.LidParser.ReferenceContext;
import lidc.frontend.lid.LidParser.TimeContext;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * The names that an expression can see: parameters, loop variables, and what instances publish.
 * Each is worked out when it is first read, so a name may be used above its declaration.
 */
final class Scope {
  private static final int PICOSECONDS_PER_NANOSECOND = 1000;

  private final @Nullable Scope outer;
  private final Diagnostics diagnostics;
  private final Map<String, Supplier<Value>> values = new LinkedHashMap<>();
  private final Map<String, Supplier<Map<String, Value>>> instances = new LinkedHashMap<>();

  Scope(Diagnostics diagnostics) {
    this(null, diagnostics);
  }

  private Scope(@Nullable Scope outer, Diagnostics diagnostics) {
    this.outer = outer;
    this.diagnostics = diagnostics;
  }

  Scope inner() {
    return new Scope(this, diagnostics);
  }

  /** An inner scope with a loop variable. */
  Scope with(NameContext variable, int value) {
    Scope inner = inner();
    inner.define(variable.getText(), at(variable), () -> Value.of(value));
    return inner;
  }

  void define(String name, Location location, Supplier<Value> value) {
    if (values.putIfAbsent(name, value) != null) {
      throw diagnostics.fatal(location, "parameter '" + name + "' is declared twice");
    }
  }

  void publish(String instance, Supplier<Map<String, Value>> published) {
    instances.put(instance, published);
  }

  boolean declares(String name) {
    return values.containsKey(name);
  }

  /** Works out this scope's parameters in their order, so that an unused one is checked too. */
  void evaluateAll() {
    for (Supplier<Value> value : values.values()) {
      var unused = value.get();
    }
  }

  boolean sees(String name) {
    return chain().anyMatch(scope -> scope.declares(name));
  }

  Value lookUp(ReferenceContext reference) {
    String name = name(reference.indexed(0));
    if (reference.indexed().size() == 1) {
      return find(name, reference, "parameter", scope -> scope.values);
    }
    Map<String, Value> published = find(name, reference, "instance", scope -> scope.instances);
    String key = name(reference.indexed(1));
    Value value = published.get(key);
    if (value == null) {
      throw diagnostics.fatal(
          at(reference.indexed(1)),
          "'%s' has no value '%s'%s"
              .formatted(name, key, Spelling.hintOrList(key, published.keySet())));
    }
    return value;
  }

  /** A name with its indices worked out, as in {@code stage[2]}. */
  String name(IndexedContext indexed) {
    return indexed.expression().stream()
        .map(index -> "[" + integer(index) + "]")
        .collect(joining("", indexed.name().getText(), ""));
  }

  Value value(ExpressionContext expression) {
    return new Evaluator(this, diagnostics).value(expression);
  }

  BigInteger integer(ExpressionContext expression) {
    return new Evaluator(this, diagnostics).integer(expression);
  }

  int bounded(ExpressionContext expression, String what, int least, int most) {
    return bounded(integer(expression), at(expression), what, least, most);
  }

  int bounded(BigInteger value, Location location, String what, int least, int most) {
    if (value.compareTo(BigInteger.valueOf(least)) < 0) {
      throw diagnostics.fatal(location, what + " must be at least " + least + ", not " + value);
    }
    if (value.compareTo(BigInteger.valueOf(most)) > 0) {
      throw diagnostics.fatal(location, what + " must be at most " + most + ", not " + value);
    }
    return value.intValue();
  }

  /** The bits of a token. */
  long token(ExpressionContext expression, int width) {
    BigInteger value = integer(expression);
    if (!Value.fits(value, width)) {
      diagnostics.error(at(expression), value + " does not fit in " + width + " bits");
    }
    return Value.bits(value, width);
  }

  BigFraction picoseconds(TimeContext time) {
    Value value = value(time.expression());
    if (value.signum() < 0) {
      throw diagnostics.fatal(at(time), "a time cannot be negative, but this is " + value);
    }
    boolean inPicoseconds = time.unit != null && time.unit.getText().equals("ps");
    return value.number().multiply(inPicoseconds ? 1 : PICOSECONDS_PER_NANOSECOND);
  }

  private <T> T find(
      String name,
      ReferenceContext use,
      String what,
      Function<Scope, Map<String, Supplier<T>>> table) {
    for (Scope scope = this; scope != null; scope = scope.outer) {
      Supplier<T> found = table.apply(scope).get(name);
      if (found != null) {
        return found.get();
      }
    }
    List<String> known = chain().flatMap(scope -> table.apply(scope).keySet().stream()).toList();
    throw diagnostics.fatal(
        at(use), "unknown " + what + " '" + name + "'" + Spelling.hint(name, known));
  }

  private Stream<Scope> chain() {
    return Stream.iterate(this, Objects::nonNull, scope -> scope.outer);
  }
}
