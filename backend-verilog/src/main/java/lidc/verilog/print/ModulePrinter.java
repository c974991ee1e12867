package lidc.verilog.print;

import static java.util.Objects.requireNonNull;
import static lidc.verilog.print.Identifiers.CLOCK;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.PortSlice;
import lidc.ir.netlist.Ram;

/**
 * Prints one module: ports, declarations, logic, instances, clocked blocks, outputs and dead bits.
 * Every identifier is declared before it is used.
 */
final class ModulePrinter {
  private static final int COLUMNS = 100;
  private static final int FEW = 4;
  private static final String ASYNC_REG = "(* ASYNC_REG = \"TRUE\" *) ";

  private final NetModule module;
  private final Identifiers names;
  private final ResetStyle reset;
  private final String unused;
  private final List<String> instanceNames;
  private final List<String> ramNames;
  private final Expressions wires;
  private final StringBuilder text = new StringBuilder();
  private boolean startsParagraph;

  ModulePrinter(NetModule module, Identifiers names, ResetStyle reset) {
    this.module = module;
    this.names = names;
    this.reset = reset;
    unused = names.claim("unused");
    instanceNames = module.instances().stream().map(names::claim).toList();
    ramNames = module.rams().stream().map(ram -> names.claim(ram.name())).toList();
    wires = new Expressions(module, names, ramNames, reset);
  }

  String print() {
    text.append(header(module, names, reset));
    if (!module.formats().isEmpty()) {
      return text + ConsolePrinter.body(module) + "endmodule\n";
    }
    printDeclarations();
    printLogic();
    for (int i = 0; i < instanceNames.size(); i++) {
      printInstance(module.instances().get(i), instanceNames.get(i));
    }
    printResetRegisters();
    printPlainRegisters();
    printAssertions();
    for (int i = 0; i < ramNames.size(); i++) {
      printContents(module.rams().get(i), ramNames.get(i));
      printRamPorts(i);
    }
    paragraph();
    for (Port port : module.outputs()) {
      line("assign " + bitsOf(port) + " = " + wires.of(port.wire()) + ";");
    }
    printUnused();
    return text.append("endmodule\n").toString();
  }

  /** The description, the name and the ports. */
  static String header(NetModule module, Identifiers names, ResetStyle reset) {
    Map<String, String> kinds = new HashMap<>();
    module.inputs().forEach(port -> declarePort(kinds, "input  wire ", port));
    module.outputs().forEach(port -> declarePort(kinds, "output wire ", port));
    List<String> ports = new ArrayList<>();
    implicitPorts(names, reset).forEach(port -> ports.add("input  wire " + port));
    module.portOrder().stream()
        .map(PortSlice::portOf)
        .distinct()
        .forEach(port -> ports.add(kinds.get(port) + names.port(port)));
    var text = new StringBuilder(Comments.line("", module.description()));
    text.append("module ").append(names.moduleName());
    text.append(ports.isEmpty() ? ";\n" : " (\n  " + String.join(",\n  ", ports) + "\n);\n");
    return text.toString();
  }

  /** The last slice of a port gives its width. */
  private static void declarePort(Map<String, String> kinds, String kind, Port port) {
    PortSlice slice = PortSlice.of(port.name(), port.width());
    kinds.put(slice.port(), kind + range(slice.end()));
  }

  private String bitsOf(Port port) {
    PortSlice slice = PortSlice.of(port.name(), port.width());
    return names.port(slice.port()) + (PortSlice.isSlice(port.name()) ? slice.range() : "");
  }

  private void printDeclarations() {
    for (Port port : module.inputs()) {
      if (PortSlice.isSlice(port.name())) {
        declare("wire ", port.wire(), " = " + bitsOf(port));
      }
    }
    for (int i = 0; i < ramNames.size(); i++) {
      Ram ram = module.rams().get(i);
      line(
          attribute(ram.hint())
              + "reg "
              + range(ram.width())
              + ramNames.get(i)
              + " [0:"
              + (ram.words() - 1)
              + "];");
    }
    for (int wire : declared(cell -> cell.op().isState())) {
      declare(module.cell(wire).isSynchroniser() ? ASYNC_REG + "reg " : "reg ", wire, "");
    }
    for (int wire : declared(cell -> cell.op() == Op.COPY || cell.op() == Op.INSTANCE)) {
      declare("wire ", wire, "");
    }
  }

  private static String attribute(Ram.Hint hint) {
    return switch (hint) {
      case NONE -> "";
      case FLIP_FLOPS -> "(* ram_style = \"registers\" *) ";
      case NO_COLLISIONS -> "(* no_rw_check *) ";
    };
  }

  private void printLogic() {
    paragraph();
    for (int wire : declared(cell -> Expressions.isComputed(cell.op()))) {
      declare("wire ", wire, " = " + wires.definition(wire));
    }
    for (int wire : declared(cell -> cell.op() == Op.COPY)) {
      line("assign " + wires.of(wire) + " = " + wires.of(module.cell(wire).a()) + ";");
    }
  }

  private void printInstance(Instance instance, String name) {
    Identifiers inner = names.inside(instance);
    NetModule unit = instance.module();
    Map<String, String> outer = new HashMap<>();
    for (int i = 0; i < unit.inputs().size(); i++) {
      outer.put(unit.inputs().get(i).name(), wires.of(instance.inputs().get(i)));
    }
    for (int i = 0; i < unit.outputs().size(); i++) {
      outer.put(unit.outputs().get(i).name(), wires.of(instance.outputs().get(i)));
    }
    List<String> connections = new ArrayList<>();
    for (String port : implicitPorts(inner, reset)) {
      connections.add("." + port + "(" + implicitSource(instance, port) + ")");
    }
    Map<String, Deque<String>> slices = new LinkedHashMap<>();
    for (String port : unit.portOrder()) {
      slices
          .computeIfAbsent(PortSlice.portOf(port), first -> new ArrayDeque<>())
          .addFirst(requireNonNull(outer.get(port)));
    }
    slices.forEach(
        (port, parts) -> {
          String whole = parts.size() == 1 ? parts.element() : "{" + String.join(", ", parts) + "}";
          connections.add("." + inner.port(port) + "(" + whole + ")");
        });
    paragraph();
    if (!instance.comment().isBlank()) {
      line(Comments.line("", instance.comment()).strip());
    }
    line(inner.moduleName() + " " + name + " (");
    filled(connections);
    line(");");
  }

  private String implicitSource(Instance instance, String port) {
    if (port.equals(CLOCK)) {
      return instance.hasOwnClock() ? wires.of(instance.clock()) : port;
    }
    return instance.hasOwnReset() ? wires.atResetPort(instance.reset()) : port;
  }

  private void printResetRegisters() {
    int[] registers = declared(cell -> cell.op() == Op.REGISTER && cell.c() != Cell.NONE);
    if (registers.length == 0) {
      return;
    }
    paragraph();
    line("always @(" + reset.events() + ") begin");
    line("  if (" + reset.active() + ") begin");
    for (int wire : registers) {
      line("    " + wires.of(wire) + " <= " + wires.of(module.cell(wire).c()) + ";");
    }
    line("  end else begin");
    for (int wire : registers) {
      line("    " + load(wire));
    }
    line("  end");
    line("end");
  }

  private void printPlainRegisters() {
    int[] registers = declared(cell -> cell.op() == Op.REGISTER && cell.c() == Cell.NONE);
    clocked(IntStream.of(registers).mapToObj(this::load).toList());
  }

  private void printAssertions() {
    var messages = new LinkedHashMap<String, String>();
    for (int wire : declared(Cell::isAssertion)) {
      messages.put(wires.of(wire), module.cell(wire).comment());
    }
    if (!messages.isEmpty()) {
      paragraph();
      AssertionPrinter.lines(messages, names.claim("was_reset"), reset).forEach(this::line);
    }
  }

  private void printContents(Ram ram, String name) {
    if (!ram.initialised() && ram.isWritten()) {
      return;
    }
    paragraph();
    int given = ram.contents().size();
    String index = given < ram.words() ? names.claim(name + "_index") : "";
    if (!index.isEmpty()) {
      line("integer " + index + ";");
    }
    line("initial begin");
    for (int i = 0; i < given; i++) {
      line(
          "  "
              + name
              + "["
              + i
              + "] = "
              + Expressions.literal(ram.width(), ram.contents().get(i))
              + ";");
    }
    if (!index.isEmpty()) {
      String bounds = index + " = " + given + "; " + index + " < " + ram.words();
      line("  for (" + bounds + "; " + index + " = " + index + " + 1)");
      line("    " + name + "[" + index + "] = " + Expressions.literal(ram.width(), 0) + ";");
    }
    line("end");
  }

  private void printRamPorts(int index) {
    Ram ram = module.rams().get(index);
    String name = ramNames.get(index);
    List<String> statements = new ArrayList<>();
    if (ram.isWritten()) {
      String word = name + "[" + wires.of(ram.writeAddress()) + "]";
      statements.add(transfer(ram.writeEnable(), word, wires.of(ram.writeData())));
    }
    for (int wire : declared(cell -> cell.op() == Op.READ_REGISTERED && cell.value() == index)) {
      Cell read = module.cell(wire);
      statements.add(transfer(read.b(), wires.of(wire), name + "[" + wires.of(read.a()) + "]"));
    }
    clocked(statements);
  }

  private void printUnused() {
    List<String> dead = new ArrayList<>();
    if (names.hasClock() && !module.needsClock()) {
      dead.add(CLOCK);
    }
    if (names.hasReset() && !module.needsReset()) {
      dead.add(reset.port());
    }
    dead.addAll(wires.deadBits());
    boolean[] read = new boolean[ramNames.size()];
    for (int wire : declared(cell -> cell.op() == Op.READ || cell.op() == Op.READ_REGISTERED)) {
      read[(int) module.cell(wire).value()] = true;
    }
    for (int i = 0; i < read.length; i++) {
      if (!read[i]) {
        dead.add(ramNames.get(i) + "[0]");
      }
    }
    paragraph();
    if (dead.size() > FEW) {
      line("wire " + unused + " = &{");
      filled(dead);
      line("};");
    } else if (!dead.isEmpty()) {
      line("wire " + unused + " = &{" + String.join(", ", dead) + "};");
    }
  }

  private static List<String> implicitPorts(Identifiers of, ResetStyle reset) {
    List<String> ports = new ArrayList<>();
    if (of.hasClock()) {
      ports.add(CLOCK);
    }
    if (of.hasReset()) {
      ports.add(reset.port());
    }
    return ports;
  }

  private int[] declared(Predicate<Cell> wanted) {
    return IntStream.range(0, module.cells().size())
        .filter(wire -> wires.isDeclared(wire) && wanted.test(module.cell(wire)))
        .toArray();
  }

  private void declare(String kind, int wire, String value) {
    Cell cell = module.cell(wire);
    line(
        kind
            + range(cell.width())
            + wires.of(wire)
            + value
            + ";"
            + Comments.trailing(cell.comment()));
  }

  private String load(int register) {
    Cell cell = module.cell(register);
    String name = wires.of(register);
    return wires
        .preset(cell)
        .map(
            preset ->
                "if (%s) %s <= %s; else %s"
                    .formatted(
                        preset.condition(),
                        name,
                        preset.constant(),
                        transfer(cell.b(), name, preset.otherwise())))
        .orElseGet(() -> transfer(cell.b(), name, wires.of(cell.a())));
  }

  private String transfer(int enable, String destination, String value) {
    Cell cell = module.cell(enable);
    boolean always = cell.op() == Op.CONSTANT && cell.value() == 1;
    return (always ? "" : "if (" + wires.of(enable) + ") ") + destination + " <= " + value + ";";
  }

  private void clocked(List<String> statements) {
    if (!statements.isEmpty()) {
      paragraph();
      line("always @(posedge " + CLOCK + ") begin");
      statements.forEach(statement -> line("  " + statement));
      line("end");
    }
  }

  /** Prints a list with commas, indented, with as many items on a line as fit. */
  private void filled(List<String> items) {
    var row = new StringBuilder(" ");
    for (int i = 0; i < items.size(); i++) {
      String item = " " + items.get(i) + (i + 1 < items.size() ? "," : "");
      if (i > 0 && row.length() + item.length() + 2 > COLUMNS) {
        line(row.toString());
        row.setLength(1);
      }
      row.append(item);
    }
    if (!items.isEmpty()) {
      line(row.toString());
    }
  }

  /** Puts an empty line before the next one, if another follows. */
  private void paragraph() {
    startsParagraph = true;
  }

  private void line(String code) {
    text.append(startsParagraph ? "\n  " : "  ").append(code).append('\n');
    startsParagraph = false;
  }

  private static String range(int width) {
    return width == 1 ? "" : "[" + (width - 1) + ":0] ";
  }
}
