package lidc.ir.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** Reads the text that {@link CircuitPrinter} prints. The verifier checks what it means. */
public final class CircuitParser {
  private final String file;
  private final int textLength;
  private final CdfgParser ports;
  private final Circuit circuit;
  private final Map<String, Channel> channels = new HashMap<>();
  private final List<Runnable> connections = new ArrayList<>();

  private CircuitParser(String file, int textLength, CdfgParser ports) {
    this.file = file;
    this.textLength = textLength;
    this.ports = ports;
    this.circuit = new Circuit(ports.signature(), ports.memories(), Location.ofFile(file));
  }

  /** The first fault goes to {@code diagnostics} and rejects the input. */
  public static Circuit parse(String file, String text, Diagnostics diagnostics) {
    List<String> lines = text.lines().toList();
    int start =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).strip().startsWith("circuit "))
            .findFirst()
            .orElseThrow(
                () ->
                    diagnostics.fatal(Location.ofFile(file), "there is no line 'circuit VERSION'"));
    var parser =
        new CircuitParser(
            file,
            text.length(),
            new CdfgParser(file, String.join("\n", lines.subList(0, start)), diagnostics));
    for (int i = start; i < lines.size(); i++) {
      var line = new Tokens(file, i + 1, lines.get(i), diagnostics);
      if (!line.atEnd()) {
        parser.declaration(line);
        line.expectEnd();
      }
    }
    parser.connections.forEach(Runnable::run);
    return parser.circuit;
  }

  private void declaration(Tokens line) {
    if (line.accept("circuit")) {
      long version = line.number();
      if (version < 1 || version > CircuitPrinter.VERSION) {
        throw line.rejectLast(
            "only versions 1 to " + CircuitPrinter.VERSION + " of this form can be read");
      }
    } else if (line.accept("scope")) {
      scope(line);
    } else {
      node(line);
    }
  }

  private void scope(Tokens line) {
    line.expect(Integer.toString(circuit.scopes().size()));
    line.expect("=");
    Scope.Kind kind = line.keyword(Scope.Kind.class, "'loop' or 'arm'");
    line.expect("trips");
    long trips = line.number();
    circuit.addScope(kind, enclosing(line), line.text(), location(line), trips);
  }

  private void node(Tokens line) {
    String name = line.name("%");
    line.expect("=");
    Unit unit = UnitSyntax.parse(line, ports.memoryNames());
    Location where = line.location();
    if (unit.outputWidths().size() > textLength) {
      throw line.reject(where, "this unit has more outputs than the file could use");
    }
    List<String> inputs = UnitSyntax.list(line, "(", ")", () -> line.name("%"));
    if (inputs.size() != unit.inputWidths().size()) {
      throw line.reject(where, "this unit has " + unit.inputWidths().size() + " inputs");
    }
    Node node = circuit.add(unit, enclosing(line), line.text(), location(line), List.of());
    for (Channel output : node.outputs()) {
      if (channels.put(name + "." + output.index(), output) != null) {
        throw line.reject(where, "%" + name + " is defined twice");
      }
    }
    connections.add(
        () -> {
          for (int i = 0; i < inputs.size(); i++) {
            Channel input = channels.get(inputs.get(i));
            if (input == null) {
              throw line.reject(where, "there is no channel %" + inputs.get(i));
            }
            node.connect(i, input);
          }
        });
  }

  private Scope enclosing(Tokens line) {
    line.expect("in");
    int number = UnitSyntax.count(line);
    if (number >= circuit.scopes().size()) {
      throw line.rejectLast("there is no scope " + number + " yet");
    }
    return circuit.scopes().get(number);
  }

  private Location location(Tokens line) {
    line.expect("line");
    return new Location(file, UnitSyntax.count(line), 0, "");
  }
}
