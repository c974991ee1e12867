package lidc.ir.region;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/** Prints a structured function with its nesting shown by indentation. For people; no parser. */
public final class RegionPrinter {
  private final StringBuilder text = new StringBuilder();
  private final Map<Definition, String> names = new HashMap<>();
  private final Map<String, Integer> namesakes = new HashMap<>();

  private RegionPrinter() {}

  public static String print(Function function) {
    var printer = new RegionPrinter();
    printer.line(0, "func @" + function.name() + "(" + printer.list(function.parameters()) + ") {");
    printer.region(Regions.of(function), 1);
    for (Block block : function.blocks()) {
      if (block.terminator().opcode() == Opcode.RETURN) {
        printer.operation(block.terminator(), 1);
      }
    }
    printer.line(0, "}");
    return printer.text.toString();
  }

  private void region(Region region, int depth) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        conditional(conditional, depth);
      } else if (step instanceof Region.Loop loop) {
        loop(loop, depth);
      } else {
        operation(((Region.Operation) step).instruction(), depth);
      }
    }
  }

  private void conditional(Region.Conditional conditional, int depth) {
    line(depth, "if " + name(conditional.condition()) + " {");
    region(conditional.ifTrue(), depth + 1);
    if (!conditional.ifFalse().steps().isEmpty()) {
      line(depth, "} else {");
      region(conditional.ifFalse(), depth + 1);
    }
    line(depth, "}");
    for (Region.Merge merge : conditional.merges()) {
      line(depth, result(merge.phi(), "merge") + list(List.of(merge.ifTrue(), merge.ifFalse())));
    }
  }

  private void loop(Region.Loop loop, int depth) {
    line(
        depth,
        "loop "
            + loop.source().label()
            + (loop.trips() == 0 ? "" : " trips " + loop.trips())
            + " {");
    for (Region.Carried carried : loop.carried()) {
      line(
          depth + 1,
          result(carried.phi(), "carry") + list(List.of(carried.initial(), carried.next())));
    }
    region(loop.body(), depth + 1);
    line(depth, (loop.repeatsOn() ? "} while " : "} until ") + name(loop.condition()));
  }

  private void operation(Instruction instruction, int depth) {
    Opcode opcode = instruction.opcode();
    String verb = (instruction.isVolatile() ? "volatile " : "") + opcode.mnemonic();
    String memory =
        opcode == Opcode.READ || opcode == Opcode.WRITE ? "$" + instruction.memory() + ", " : "";
    line(depth, result(instruction, verb) + memory + list(instruction.operands()));
  }

  private String result(Instruction instruction, String verb) {
    Type type = instruction.type();
    return type.isVoid() ? verb + " " : name(instruction) + " = " + verb + " " + type + " ";
  }

  private String list(List<? extends Value> values) {
    return values.stream().map(this::name).collect(joining(", "));
  }

  private String name(Value value) {
    if (value instanceof Definition definition) {
      return names.computeIfAbsent(definition, this::freshName);
    }
    if (value instanceof Constant constant) {
      return Long.toString(constant.type().equals(Type.I1) ? constant.bits() : constant.signed());
    }
    return value instanceof Address address ? "@" + address.symbol().name() : "undef";
  }

  private String freshName(Definition definition) {
    String name = definition.name();
    int count = namesakes.merge(name, 1, Integer::sum);
    if (name.isEmpty()) {
      return "%" + (count - 1);
    }
    return "%" + name + (count == 1 ? "" : "'" + count);
  }

  private void line(int depth, String line) {
    text.append("  ".repeat(depth)).append(line.stripTrailing()).append('\n');
  }
}
