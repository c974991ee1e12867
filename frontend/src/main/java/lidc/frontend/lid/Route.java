package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import lidc.frontend.lid.LidParser.AttributeContext;
import lidc.frontend.lid.Socket.Leg;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.ir.system.Connection;
import lidc.ir.system.Connection.Style;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * The channels that lead from one station to another through the ports of nested systems: one
 * connection.
 */
final class Route {
  private static final int MOST_STAGES = 4096;
  private static final int MOST_SLOTS = 65_536;
  private static final int SECTION_SLOTS = 2;
  private static final List<String> STYLE_NAMES = List.of("relay", "credit", "onoff", "acknack");
  private static final List<Style> STYLES =
      List.of(Style.RELAY, Style.CREDIT, Style.ON_OFF, Style.ACK_NACK);

  private record Attribute(AttributeContext syntax, Scope scope) {
    int integer(int position, String what, int least, int most) {
      return scope.bounded(syntax.expression(position), what, least, most);
    }
  }

  /** From the sink back to the source, which is the order in which their tokens arrive. */
  private final List<Leg> legs = new ArrayList<>();

  private final Socket from;
  private final Socket to;
  private final Leg outermost;
  private final Diagnostics diagnostics;

  Route(Socket to, Progress progress, Diagnostics diagnostics) {
    this.to = to;
    this.diagnostics = diagnostics;
    Socket socket = to;
    do {
      Leg leg = socket.driver();
      progress.spend(1, at(leg.link().syntax()));
      legs.add(leg);
      socket = leg.link().from().owner();
    } while (socket.role == Socket.Role.PASSAGE);
    from = socket;
    outermost = Collections.min(legs, Comparator.comparingInt(leg -> leg.path().length()));
  }

  Socket from() {
    return from;
  }

  /** The outermost label on the way, or else the two ends. */
  String name() {
    return legs.stream()
        .filter(leg -> leg.link().syntax().label != null)
        .min(Comparator.comparingInt(leg -> leg.path().length()))
        .map(leg -> leg.path() + leg.link().scope().name(leg.link().syntax().label))
        .orElse(from.name + "->" + to.name);
  }

  Socket to() {
    return to;
  }

  Connection connection(String name, Connection.End source, Connection.End sink) {
    all("rates").forEach(this::checkRates);
    Style style = style();
    int repeaters = repeaters();
    int queue =
        all("queue").stream()
            .mapToInt(it -> it.integer(0, "a queue's size", 1, MOST_SLOTS))
            .max()
            .orElse(0);
    List<Long> tokens = new ArrayList<>();
    for (Attribute given : all("tokens")) {
      given
          .syntax()
          .expression()
          .forEach(token -> tokens.add(given.scope().token(token, to.port().width())));
    }
    List<Integer> marking = marking(style, repeaters, queue, tokens.size());
    if (tokens.isEmpty()) {
      tokens.addAll(Collections.nCopies(marking.stream().mapToInt(Integer::intValue).sum(), 0L));
    }
    return new Connection(
        name, source, sink, style, repeaters, queue, List.copyOf(tokens), marking, location());
  }

  private Location location() {
    return at(outermost.link().syntax());
  }

  private void checkRates(Attribute rates) {
    List<Socket> ends = List.of(from, to);
    for (int i = 0; i < ends.size(); i++) {
      Socket end = ends.get(i);
      int rate = rates.integer(i, "a rate", 1, Contents.MOST_RATE);
      if (!end.settleRate(rate)) {
        diagnostics.report(
            Diagnostic.error(
                    at(rates.syntax().expression(i)),
                    "'%s' has rate %s, not %s".formatted(end.name, end.port().rate(), rate))
                .withNote(end.port().location(), "declared here"));
      }
    }
  }

  private Style style() {
    String chosen = null;
    for (Attribute link : all("link")) {
      String name = link.syntax().name().getText();
      if (!STYLE_NAMES.contains(name)) {
        throw diagnostics.fatal(
            at(link.syntax().name()),
            "unknown link '" + name + "'" + Spelling.hintOrList(name, STYLE_NAMES));
      }
      if (chosen != null && !chosen.equals(name)) {
        diagnostics.error(
            at(link.syntax()),
            "the channel to '%s' is a '%s' link further on".formatted(to.name, chosen));
      }
      chosen = name;
    }
    return chosen == null ? Style.RELAY : STYLES.get(STYLE_NAMES.indexOf(chosen));
  }

  private int repeaters() {
    for (Leg leg : legs) {
      if (leg.link().attribute("latency").isPresent()
          && leg.link().attribute("delay").isPresent()) {
        diagnostics.error(
            at(leg.link().syntax()), "a channel has a 'latency' or a 'delay', not both");
      }
    }
    List<Attribute> latencies = all("latency");
    long stated =
        latencies.stream().mapToLong(it -> it.integer(0, "a latency", 0, MOST_STAGES)).sum();
    BigFraction delay =
        all("delay").stream()
            .map(it -> it.scope().picoseconds(it.syntax().time()))
            .reduce(BigFraction::add)
            .orElseGet(() -> latencies.isEmpty() ? delayOfDistance() : BigFraction.ZERO);
    BigFraction periods = delay.divide(from.site.clock().period());
    // For d > 0, ceil(d) - 1 is the greatest integer below d.
    BigInteger needed =
        periods
            .getNumerator()
            .subtract(BigInteger.ONE)
            .max(BigInteger.ZERO)
            .divide(periods.getDenominator());
    return outermost
        .link()
        .scope()
        .bounded(
            needed.add(BigInteger.valueOf(stated)),
            location(),
            "a channel's number of repeaters",
            0,
            MOST_STAGES);
  }

  private BigFraction delayOfDistance() {
    Site.Point start = from.site.point();
    Site.Point end = to.site.point();
    if (start == null || end == null || start.equals(end)) {
      return BigFraction.ZERO;
    }
    BigFraction wires = outermost.site().wires();
    if (wires == null) {
      throw diagnostics.fatal(
          location(),
          "both ends of this channel have positions, so the system needs 'wires X ns per mm;'");
    }
    return start.manhattanDistance(end).multiply(wires);
  }

  private List<Integer> marking(Style style, int repeaters, int queue, int tokens) {
    List<Attribute> markings = all("marking");
    if (markings.isEmpty()) {
      return List.of();
    }
    Attribute given = markings.get(0);
    Location location = at(given.syntax());
    int entries = given.syntax().expression().size();
    if (markings.size() > 1) {
      throw diagnostics.fatal(
          location,
          "the channel to '" + to.name + "' already has a marking, which covers all of it");
    }
    if (style != Style.RELAY) {
      throw diagnostics.fatal(
          location, "only a 'relay' link has a marking, since plain repeaters keep no tokens");
    }
    if (entries != repeaters + 1) {
      throw diagnostics.fatal(
          location,
          "a channel of latency %s needs a marking of %s entries, not %s"
              .formatted(repeaters, repeaters + 1, entries));
    }
    int last = queue == 0 ? MOST_SLOTS : queue + 1;
    List<Integer> marking =
        IntStream.range(0, entries)
            .mapToObj(
                i ->
                    given.integer(
                        i, "the tokens in this section", 0, i < repeaters ? SECTION_SLOTS : last))
            .toList();
    int marked = marking.stream().mapToInt(Integer::intValue).sum();
    if (tokens != 0 && tokens != marked) {
      diagnostics.error(
          location,
          "the marking places %s tokens, but the channel has %s".formatted(marked, tokens));
    }
    return marking;
  }

  private List<Attribute> all(String key) {
    return legs.stream()
        .flatMap(
            leg ->
                leg.link().attribute(key).map(it -> new Attribute(it, leg.link().scope())).stream())
        .toList();
  }
}
