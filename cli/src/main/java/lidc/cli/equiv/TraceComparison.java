package lidc.cli.equiv;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.cli.equiv.Verdict.Kind;
import lidc.cli.output.Json;
import lidc.sim.trace.TraceFile;
import lidc.sim.trace.TraceFile.Tokens;
import lidc.sim.trace.TracedChannel;

/** Whether two traces are the same once their stalls are left out. */
public final class TraceComparison {
  /** The first token in which a channel differs. */
  private record Mismatch(Tokens a, Tokens b, int ordinal) {
    long cycle() {
      return a.cycle(ordinal);
    }
  }

  private final List<String> labels;
  private final TraceFile a;
  private final TraceFile b;

  /** The keys that the verdict adds to a document. */
  private final Json details = new Json();

  public TraceComparison(List<String> labels, TraceFile a, TraceFile b) {
    this.labels = labels;
    this.a = a;
    this.b = b;
  }

  public Json details() {
    return details;
  }

  public Verdict verdict() {
    var names = new TreeSet<>(a.channels().keySet());
    names.addAll(b.channels().keySet());
    var mismatches = new ArrayList<Mismatch>();
    int alone = 0;
    for (String name : names) {
      Tokens own = a.channels().get(name);
      Tokens other = b.channels().get(name);
      if (own != null && other != null && own.channel().equals(other.channel())) {
        firstMismatch(own, other).ifPresent(mismatches::add);
      } else if (Stream.of(own, other).filter(Objects::nonNull).allMatch(this::isInner)) {
        alone++;
      } else {
        return Verdict.of(
            Kind.INCOMPATIBLE, "the two do not declare the channel '" + name + "' alike");
      }
    }
    Verdict verdict =
        mismatches.stream()
            .min(Comparator.comparingLong(Mismatch::cycle))
            .map(this::different)
            .orElseGet(this::ofLengths);
    return alone == 0 ? verdict : verdict.withNote(alone + " inner channels are not in both");
  }

  private boolean isInner(Tokens tokens) {
    return tokens.channel().kind() == TracedChannel.Kind.INNER;
  }

  private static Optional<Mismatch> firstMismatch(Tokens own, Tokens other) {
    return IntStream.range(0, Math.min(own.count(), other.count()))
        .filter(ordinal -> !own.values(ordinal).equals(other.values(ordinal)))
        .mapToObj(ordinal -> new Mismatch(own, other, ordinal))
        .findFirst();
  }

  private Verdict different(Mismatch found) {
    int ordinal = found.ordinal();
    String name = found.a().channel().name();
    details.with(
        "difference",
        new Json()
            .with("channel", name)
            .with("ordinal", ordinal)
            .with("a", numbers(found.a(), ordinal))
            .with("b", numbers(found.b(), ordinal))
            .with("cycle_a", found.a().cycle(ordinal))
            .with("cycle_b", found.b().cycle(ordinal)));
    return Verdict.of(
        Kind.DIFFERENT,
        "channel '%s' differs at ordinal %d: %s in %s, and %s in %s"
            .formatted(
                name,
                ordinal,
                spell(found.a(), ordinal),
                labels.get(0),
                spell(found.b(), ordinal),
                labels.get(1)));
  }

  private static List<String> numbers(Tokens tokens, int ordinal) {
    return tokens.values(ordinal).stream().map(Long::toUnsignedString).toList();
  }

  private static String spell(Tokens tokens, int ordinal) {
    List<String> fields = tokens.channel().fields();
    List<String> numbers = numbers(tokens, ordinal);
    return IntStream.range(0, fields.size())
            .mapToObj(i -> (fields.size() > 1 ? fields.get(i) + " = " : "") + numbers.get(i))
            .collect(joining(", "))
        + " in cycle "
        + tokens.cycle(ordinal);
  }

  /** After the same calls, a store that one run lacks is no matter of time. */
  private Verdict ofLengths() {
    for (TracedChannel.Kind kind : List.of(TracedChannel.Kind.OUT, TracedChannel.Kind.ARRAY)) {
      for (Tokens own : a.channels().values()) {
        Tokens other = b.channels().get(own.channel().name());
        if (own.channel().kind() == kind && other != null && own.count() != other.count()) {
          return uneven(own, other, kind == TracedChannel.Kind.OUT);
        }
      }
    }
    long tokens =
        a.channels().values().stream()
            .filter(own -> own.channel().kind() == TracedChannel.Kind.OUT)
            .mapToLong(Tokens::count)
            .sum();
    return tokens == 0
        ? Verdict.of(Kind.UNDECIDED, "neither run gives a token")
        : Verdict.of(Kind.EQUAL, "the two runs give the same " + tokens + " tokens");
  }

  private Verdict uneven(Tokens own, Tokens other, boolean isShorter) {
    int ordinal = Math.min(own.count(), other.count());
    boolean isFirst = own.count() == ordinal;
    String name = own.channel().name();
    String label = labels.get(isFirst ? 0 : 1);
    details.with(
        isShorter ? "shorter" : "difference",
        new Json().with("channel", name).with("ordinal", ordinal).with("trace", label));
    return isShorter
        ? Verdict.of(
            Kind.INCOMPLETE,
            "%s is shorter, and right so far: channel '%s' ends after %d of %d tokens"
                .formatted(label, name, ordinal, Math.max(own.count(), other.count())))
        : Verdict.of(
            Kind.DIFFERENT,
            "channel '%s' differs at ordinal %d: %s lacks %s"
                .formatted(name, ordinal, label, spell(isFirst ? other : own, ordinal)));
  }
}
