package lidc.frontend.sdf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import lidc.frontend.text.TextFile;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Reads a homogeneous, multirate or cyclo-static graph, as SDF3 and Kiter write them. */
public final class Sdf3Reader {
  private static final int MOST_PHASES = 1 << 20;
  private static final long LARGEST_NUMBER = 1L << 40;

  /** An actor as read so far. */
  private static final class Declared {
    final int index;
    final Element element;
    final Map<String, Element> ports = new HashMap<>();
    List<Long> times = List.of();
    int phases = 1;

    Declared(int index, Element element) {
      this.index = index;
      this.element = element;
    }
  }

  /** A channel whose rates may still have to be spread over its actors' phases. */
  private record Joined(
      Element element, Declared from, Declared to, List<Long> produced, List<Long> consumed) {}

  private final Diagnostics diagnostics;
  private final Map<String, Declared> actors = new LinkedHashMap<>();
  private final Map<String, Element> channels = new LinkedHashMap<>();
  private String name = "graph";
  private @Nullable Declared current;
  private boolean processorIsDefault;

  /** What follows the graph, such as a platform, uses its element names for other things. */
  private boolean pastApplication;

  private Sdf3Reader(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Gives the graph, or rejects the input. */
  public static DataflowGraph read(TextFile file, Diagnostics diagnostics) {
    var reader = new Sdf3Reader(diagnostics);
    Element.readAll(file, diagnostics, reader::take);
    if (reader.actors.isEmpty()) {
      throw diagnostics.fatal(
          Location.ofFile(file.name()), "this is no SDF3 graph: it has no <actor>");
    }
    List<Joined> joined = reader.channels.values().stream().map(reader::join).toList();
    return new DataflowGraph(
        reader.name,
        reader.actors.values().stream().map(reader::actor).toList(),
        joined.stream().map(reader::fifo).toList());
  }

  private void take(Element element) {
    if (pastApplication) {
      return;
    }
    switch (element.name()) {
      case "sdf3" -> checkKind(element);
      case "architectureGraph", "mapping", "systemUsage", "settings" ->
          pastApplication = !actors.isEmpty();
      case "sdf", "csdf" -> name = element.attribute("name").orElse(name);
      case "actor" -> {
        current = new Declared(actors.size(), element);
        declare(actors, element, current);
      }
      case "port" -> declare(current(element).ports, element, element);
      case "channel" -> declare(channels, element, element);
      case "actorProperties" -> current = actorNamed(element, "actor");
      case "processor" -> processorIsDefault = isTrue(element.attribute("default").orElse(""));
      case "executionTime" -> setTimes(current(element), element);
      default -> {}
    }
  }

  /** The scenarios of another kind of graph would be mistaken for one. */
  private void checkKind(Element root) {
    String kind = root.attribute("type").orElse("sdf").strip();
    if (!Set.of("sdf", "hsdf", "csdf").contains(kind.toLowerCase(Locale.ROOT))) {
      throw diagnostics.fatal(
          root.location(), "lidc reads graphs of type 'sdf' and 'csdf', not '" + kind + "'");
    }
  }

  private static boolean isTrue(String value) {
    return value.strip().equalsIgnoreCase("true") || value.strip().equals("1");
  }

  /** The last default processor counts, or else the first of all. */
  private void setTimes(Declared actor, Element element) {
    if (processorIsDefault || actor.times.isEmpty()) {
      actor.times = numbers(element, "time");
    }
  }

  private <T> void declare(Map<String, T> known, Element element, T value) {
    String declared = attribute(element, "name");
    if (known.putIfAbsent(declared, value) != null) {
      throw diagnostics.fatal(
          element.location(),
          "there is already one " + element.name() + " named '" + declared + "'");
    }
  }

  private Declared current(Element element) {
    if (current == null) {
      throw diagnostics.fatal(
          element.location(), "this <" + element.name() + "> belongs to no actor");
    }
    return current;
  }

  private Declared actorNamed(Element element, String key) {
    Declared actor = actors.get(attribute(element, key));
    if (actor == null) {
      throw diagnostics.fatal(
          element.location(), "there is no actor '" + attribute(element, key) + "'");
    }
    return actor;
  }

  private Joined join(Element channel) {
    Declared from = actorNamed(channel, "srcActor");
    Declared to = actorNamed(channel, "dstActor");
    return new Joined(
        channel,
        from,
        to,
        rates(channel, from, "srcPort", "out"),
        rates(channel, to, "dstPort", "in"));
  }

  private List<Long> rates(Element channel, Declared actor, String key, String direction) {
    Element port = actor.ports.get(attribute(channel, key));
    if (port == null || !attribute(port, "type").equals(direction)) {
      throw diagnostics.fatal(
          channel.location(),
          "'"
              + attribute(actor.element, "name")
              + "' has no "
              + direction
              + "put port '"
              + attribute(channel, key)
              + "'");
    }
    List<Long> rates = numbers(port, "rate");
    if (Collections.max(rates) == 0) {
      throw diagnostics.fatal(port.location(), "a port's rate must be above 0 in some phase");
    }
    actor.phases = Math.max(actor.phases, Math.max(rates.size(), actor.times.size()));
    return rates;
  }

  private DataflowGraph.Actor actor(Declared actor) {
    String actorName = attribute(actor.element, "name");
    if (actor.times.isEmpty()) {
      diagnostics.warning(
          actor.element.location(), "'" + actorName + "' has no <executionTime>; 1 is assumed");
    }
    actor.phases = Math.max(actor.phases, actor.times.size());
    return new DataflowGraph.Actor(
        actorName,
        spread(actor.times.isEmpty() ? List.of(1L) : actor.times, actor),
        actor.element.location());
  }

  private DataflowGraph.Fifo fifo(Joined channel) {
    Element element = channel.element();
    long tokens = number(element, element.attribute("initialTokens").orElse("0"));
    return new DataflowGraph.Fifo(
        attribute(element, "name"),
        channel.from().index,
        channel.to().index,
        spread(channel.produced(), channel.from()),
        spread(channel.consumed(), channel.to()),
        tokens,
        element.location());
  }

  /** A single value holds for every phase. */
  private List<Long> spread(List<Long> values, Declared actor) {
    if (values.size() != 1 && values.size() != actor.phases) {
      throw diagnostics.fatal(
          actor.element.location(),
          "this actor has "
              + actor.phases
              + " phases, but one of its lists has "
              + values.size()
              + " entries");
    }
    return values.size() == actor.phases
        ? values
        : Collections.nCopies(actor.phases, values.get(0));
  }

  /** A comma list, in which {@code 3*5} is three fives. */
  private List<Long> numbers(Element element, String key) {
    String list = attribute(element, key);
    if (list.indexOf(',') < 0 && list.indexOf('*') < 0) {
      return List.of(number(element, list));
    }
    var values = new ArrayList<Long>();
    for (String entry : list.split(",", -1)) {
      int star = entry.indexOf('*');
      long copies = star < 0 ? 1 : number(element, entry.substring(0, star));
      if (copies == 0 || copies > MOST_PHASES - values.size()) {
        throw diagnostics.fatal(
            element.location(), "an actor has from 1 to " + MOST_PHASES + " phases");
      }
      values.addAll(Collections.nCopies((int) copies, number(element, entry.substring(star + 1))));
    }
    return values;
  }

  private long number(Element element, String text) {
    long value;
    try {
      value = Long.parseLong(withoutZeroFraction(text.strip()));
    } catch (NumberFormatException notANumber) {
      value = -1;
    }
    if (value < 0 || value > LARGEST_NUMBER) {
      throw diagnostics.fatal(
          element.location(),
          "expected a whole number from 0 to " + LARGEST_NUMBER + ", not '" + text + "'");
    }
    return value;
  }

  /** The schema's numbers are decimals. */
  private static String withoutZeroFraction(String number) {
    return number.indexOf('.') < 0 ? number : number.replaceFirst("\\.0*+$", "");
  }

  private String attribute(Element element, String key) {
    String value = element.attribute(key).orElse(null);
    if (value == null) {
      throw diagnostics.fatal(
          element.location(), "this <" + element.name() + "> has no '" + key + "'");
    }
    return value;
  }
}
