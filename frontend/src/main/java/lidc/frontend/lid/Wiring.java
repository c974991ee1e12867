package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lidc.frontend.lid.LidParser.AttributeContext;
import lidc.frontend.lid.LidParser.ChannelContext;
import lidc.frontend.lid.LidParser.ReferenceContext;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.ir.system.StreamPort;

/**
 * The channels of one chain or system, between the ports of its instances and its own. Once they
 * are joined, each sink has one driver of its width, and each source drives something.
 *
 * @param <T> what the caller keeps for each port
 */
final class Wiring<T> {
  /** A port as a channel names it, such as {@code a.y}; {@code location} is its owner's. */
  record End<T>(String name, StreamPort port, boolean isSource, Location location, T owner) {}

  /** A channel, to one of its sinks. */
  record Link<T>(End<T> from, End<T> to, ChannelContext syntax, Scope scope) {
    Optional<AttributeContext> attribute(String key) {
      return syntax.attribute().stream().filter(each -> each.key.getText().equals(key)).findFirst();
    }
  }

  private final Diagnostics diagnostics;
  private final Map<String, Map<String, End<T>>> instances = new LinkedHashMap<>();
  private final Map<String, End<T>> own = new LinkedHashMap<>();

  Wiring(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  void addOwn(StreamPort port, boolean isInput, T owner) {
    own.put(port.name(), new End<>(port.name(), port, isInput, port.location(), owner));
  }

  void add(Contents.Instance instance, StreamPort port, boolean isInput, T owner) {
    var end =
        new End<>(instance.name() + "." + port.name(), port, !isInput, instance.location(), owner);
    Map<String, End<T>> ports =
        instances.computeIfAbsent(instance.name(), name -> new LinkedHashMap<>());
    ports.put(key(port.name(), end.isSource()), end);
  }

  /** The channels in source order. It stops if anything has been wrong so far. */
  List<Link<T>> join(List<Contents.Scoped<ChannelContext>> channels) {
    Map<String, Link<T>> drivers = new LinkedHashMap<>();
    Set<String> read = new HashSet<>();
    for (Contents.Scoped<ChannelContext> channel : channels) {
      ChannelContext syntax = channel.syntax();
      checkAttributesDiffer(syntax);
      End<T> from = resolve(syntax.from, channel.scope(), true);
      read.add(from.name());
      for (ReferenceContext sink : syntax.to) {
        var link = new Link<>(from, resolve(sink, channel.scope(), false), syntax, channel.scope());
        checkWidths(link);
        Link<T> earlier = drivers.putIfAbsent(link.to().name(), link);
        if (earlier != null) {
          diagnostics.report(
              Diagnostic.error(at(sink), "'" + link.to().name() + "' has two drivers")
                  .withNote(
                      at(earlier.syntax()), "'" + earlier.from().name() + "' already drives it"));
        }
      }
    }
    Stream.concat(Stream.of(own), instances.values().stream())
        .flatMap(ports -> ports.values().stream())
        .filter(end -> !(end.isSource() ? read : drivers.keySet()).contains(end.name()))
        .forEach(
            end ->
                diagnostics.error(
                    end.location(),
                    "port '"
                        + end.name()
                        + "' is open: no channel "
                        + (end.isSource() ? "reads" : "drives")
                        + " it"));
    diagnostics.stopIfErrors();
    return List.copyOf(drivers.values());
  }

  /** A C function may have an input and an output of one name. */
  private static String key(String port, boolean isSource) {
    return (isSource ? "out " : "in ") + port;
  }

  private End<T> resolve(ReferenceContext reference, Scope scope, boolean asSource) {
    String first = scope.name(reference.indexed(0));
    End<T> end =
        reference.indexed().size() == 1
            ? ownPort(first, reference)
            : instancePort(
                first, Contents.portName(scope.name(reference.indexed(1))), reference, asSource);
    if (end.isSource() != asSource) {
      boolean isInput = end.isSource() == (reference.indexed().size() == 1);
      throw diagnostics.fatal(
          at(reference),
          "a channel cannot %s at the %s '%s'"
              .formatted(asSource ? "start" : "end", isInput ? "input" : "output", end.name()));
    }
    return end;
  }

  private End<T> ownPort(String name, ReferenceContext reference) {
    End<T> end = own.get(Contents.portName(name));
    if (end == null) {
      throw diagnostics.fatal(
          at(reference),
          instances.containsKey(name)
              ? "'%s' is an instance; name one of its ports, as in '%s.PORT'".formatted(name, name)
              : "unknown port '"
                  + name
                  + "'"
                  + Spelling.hint(Contents.portName(name), own.keySet()));
    }
    return end;
  }

  private End<T> instancePort(
      String instance, String port, ReferenceContext reference, boolean asSource) {
    Map<String, End<T>> ports = instances.get(instance);
    if (ports == null) {
      throw diagnostics.fatal(
          at(reference), "unknown instance '" + instance + "'" + instanceHint(instance, reference));
    }
    End<T> end = ports.getOrDefault(key(port, asSource), ports.get(key(port, !asSource)));
    if (end == null) {
      List<String> known =
          ports.values().stream()
              .filter(it -> it.isSource() == asSource)
              .map(it -> it.port().name())
              .toList();
      throw diagnostics.fatal(
          at(reference.indexed(1)),
          "'%s' has no port '%s'%s".formatted(instance, port, Spelling.hintOrList(port, known)));
    }
    return end;
  }

  private String instanceHint(String instance, ReferenceContext reference) {
    String array = reference.indexed(0).name().getText() + "[";
    List<String> elements =
        instances.keySet().stream().filter(name -> name.startsWith(array)).toList();
    return elements.isEmpty()
        ? Spelling.hint(instance, instances.keySet())
        : "; the array goes from '%s' to '%s'"
            .formatted(elements.get(0), elements.get(elements.size() - 1));
  }

  private void checkAttributesDiffer(ChannelContext channel) {
    Set<String> seen = new HashSet<>();
    for (AttributeContext attribute : channel.attribute()) {
      if (!seen.add(attribute.key.getText())) {
        diagnostics.error(at(attribute), "'" + attribute.key.getText() + "' is given twice");
      }
    }
  }

  private void checkWidths(Link<T> link) {
    int width = link.from().port().width();
    if (width != link.to().port().width()) {
      diagnostics.report(
          Diagnostic.error(
                  at(link.syntax()),
                  "width mismatch: '%s' has %s bits, but '%s' has %s"
                      .formatted(
                          link.from().name(), width, link.to().name(), link.to().port().width()))
              .withNote(
                  link.from().port().location(), "'" + link.from().name() + "' is declared here")
              .withNote(
                  link.to().port().location(), "'" + link.to().name() + "' is declared here"));
      return;
    }
    link.attribute("width")
        .ifPresent(
            stated -> {
              int bits = link.scope().bounded(stated.expression(0), "a width", 1, Long.SIZE);
              if (bits != width) {
                diagnostics.error(
                    at(stated),
                    "width mismatch: the channel has "
                        + bits
                        + " bits, but its ports have "
                        + width);
              }
            });
  }
}
