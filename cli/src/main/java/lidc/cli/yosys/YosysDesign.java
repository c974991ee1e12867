package lidc.cli.yosys;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.PortSlice;

/** What {@code write_json} wrote: a top module whose instances are of flat modules. */
public final class YosysDesign {
  /** Newer versions keep these for a flattened instance, a {@code $display} and an assertion. */
  private static final Set<String> WITHOUT_OUTPUTS = Set.of("$scopeinfo", "$print", "$check");

  /** A port, whose direction is input, output or inout. */
  record ModulePort(String direction, List<Integer> bits) {}

  /**
   * A flat module.
   *
   * @param initial the value at power-up of each net that has one
   * @param names a name in the Verilog for each signal that has one
   */
  record FlatModule(
      Map<String, ModulePort> ports,
      List<YosysCell> cells,
      Map<Integer, Boolean> initial,
      Map<List<Integer>, String> names,
      String source) {}

  /** A JSON value: an object has members, an array items, and any other text. */
  private record Json(Map<String, Json> members, List<Json> items, String text) {
    static final Json ABSENT = new Json(Map.of(), List.of(), "");

    Json get(String key) {
      return members.getOrDefault(key, ABSENT);
    }
  }

  private final Json modules;

  private YosysDesign(Json modules) {
    this.modules = modules;
  }

  public static YosysDesign read(Path file) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(file.toFile())) {
      parser.nextToken();
      return new YosysDesign(value(parser).get("modules"));
    }
  }

  /**
   * The behaviour of an instance in the module {@code top}, with the ports that the pins name.
   *
   * @throws UnsupportedModuleException if it has none that a netlist can express
   */
  public NetModule behaviour(String top, String instance, ForeignModule foreign) {
    String type = modules.get(top).get("cells").get(instance).get("type").text;
    return new Translation(module(requireNonNull(modules.members.get(type), type)), foreign)
        .build();
  }

  /**
   * The behaviour of the top module, whose clock and reset have lidc's names.
   *
   * @throws UnsupportedModuleException if there is none, or none that a netlist can express
   */
  public NetModule top() {
    Map.Entry<String, Json> top =
        modules.members.entrySet().stream()
            .filter(module -> !module.getValue().get("attributes").get("top").text.isEmpty())
            .findFirst()
            .orElseThrow(() -> new UnsupportedModuleException("this file has no module", ""));
    FlatModule module = module(top.getValue());
    String clock = module.ports().containsKey("clk") ? "clk" : "";
    String reset =
        Stream.of("rst", "rst_n").filter(module.ports()::containsKey).findFirst().orElse("");
    List<ForeignModule.Pin> pins =
        module.ports().entrySet().stream()
            .filter(port -> !port.getKey().equals(clock) && !port.getKey().equals(reset))
            .map(port -> pin(port.getKey(), port.getValue()))
            .toList();
    return new Translation(
            module,
            new ForeignModule(
                top.getKey(),
                new TreeMap<>(),
                clock,
                reset,
                reset.equals("rst_n"),
                pins,
                List.of()))
        .build();
  }

  /** A wide port is cut into equal slices. */
  private static ForeignModule.Pin pin(String name, ModulePort port) {
    int width = port.bits().size();
    int part =
        IntStream.rangeClosed(1, Long.SIZE).filter(bits -> width % bits == 0).max().orElse(1);
    List<String> parts =
        IntStream.range(0, width / part)
            .mapToObj(i -> part == width ? name : new PortSlice(name, i * part, part).name())
            .toList();
    return new ForeignModule.Pin(name, port.direction().equals("input"), parts, part);
  }

  private static FlatModule module(Json json) {
    Map<String, ModulePort> ports = new LinkedHashMap<>();
    json.get("ports")
        .members
        .forEach(
            (name, port) ->
                ports.put(
                    name, new ModulePort(port.get("direction").text, bits(port.get("bits")))));
    List<YosysCell> cells =
        json.get("cells").members.values().stream()
            .filter(cell -> !WITHOUT_OUTPUTS.contains(cell.get("type").text))
            .map(YosysDesign::cell)
            .toList();
    Map<Integer, Boolean> initial = new HashMap<>();
    Map<List<Integer>, String> names = new HashMap<>();
    for (Map.Entry<String, Json> signal : json.get("netnames").members.entrySet()) {
      List<Integer> bits = bits(signal.getValue().get("bits"));
      if (signal.getValue().get("hide_name").text.equals("0")) {
        names.putIfAbsent(bits, signal.getKey());
      }
      String digits = signal.getValue().get("attributes").get("init").text;
      for (int i = 0; i < Math.min(digits.length(), bits.size()); i++) {
        char digit = digits.charAt(digits.length() - 1 - i);
        if (digit == '0' || digit == '1') {
          initial.put(bits.get(i), digit == '1');
        }
      }
    }
    return new FlatModule(ports, cells, initial, names, source(json));
  }

  private static YosysCell cell(Json json) {
    Map<String, String> parameters = new HashMap<>();
    json.get("parameters").members.forEach((name, value) -> parameters.put(name, value.text));
    Map<String, List<Integer>> ports = new LinkedHashMap<>();
    json.get("connections").members.forEach((name, signal) -> ports.put(name, bits(signal)));
    return new YosysCell(json.get("type").text, parameters, ports, source(json));
  }

  private static String source(Json json) {
    return json.get("attributes").get("src").text;
  }

  private static List<Integer> bits(Json signal) {
    return signal.items.stream().map(bit -> bit(bit.text)).toList();
  }

  /** Yosys numbers its nets from 2. */
  private static int bit(String text) {
    return switch (text) {
      case "0", "x" -> YosysCell.ZERO;
      case "1" -> YosysCell.ONE;
      case "z" -> YosysCell.FLOATING;
      default -> Integer.parseInt(text);
    };
  }

  private static Json value(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Json> members = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        members.put(key, value(parser));
      }
      return new Json(members, List.of(), "");
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Json> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser));
      }
      return new Json(Map.of(), items, "");
    }
    return new Json(Map.of(), List.of(), parser.getText());
  }
}
