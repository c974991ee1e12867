package lidc.ir.text;

import java.util.List;
import java.util.StringJoiner;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Pragma;
import org.jspecify.annotations.Nullable;

/** Prints one function. Values are named in the order of their definitions. */
final class FunctionPrinter {
  private final Function function;
  private final List<Type> results;
  private final String name;
  private final Names symbols;
  private final Names values = new Names(null);
  private final Names labels = new Names(null);
  private final StringBuilder text = new StringBuilder();

  FunctionPrinter(Function function, Names globals, List<Type> results) {
    this.function = function;
    this.results = results;
    this.name = globals.of(function, function.name());
    this.symbols = new Names(globals);
  }

  static String spell(Memory memory) {
    return "$" + Names.spellable(memory.name());
  }

  String heading() {
    var parameters = new StringJoiner(", ", "func @" + name + "(", ")");
    for (Parameter parameter : function.parameters()) {
      Shape shape = parameter.shape();
      boolean plain = shape.form() == Shape.Form.SINGLE && shape.element().equals(parameter.type());
      String type = plain ? "" : parameter.type() + " to ";
      parameters.add(value(parameter) + ": " + type + TypeSyntax.spell(shape));
    }
    var heading = new StringBuilder(parameters.toString());
    if (!function.returnType().isVoid()) {
      heading.append(" -> ").append(function.returnType());
    }
    for (Function.Trait trait : Function.Trait.values()) {
      if (function.has(trait)) {
        heading.append(' ').append(Tokens.spell(trait));
      }
    }
    return heading.toString();
  }

  String definition() {
    text.append(heading()).append(" {\n");
    function.blocks().forEach(this::label);
    function.instructions().stream().filter(i -> !i.type().isVoid()).forEach(this::value);
    function.pragmas().forEach(this::pragma);
    for (Variable local : function.locals()) {
      text.append("  local @").append(symbols.of(local, local.name())).append(": ");
      text.append(TypeSyntax.spell(local.shape())).append(local.isConstant() ? " const\n" : "\n");
    }
    function.blocks().forEach(this::block);
    return text.append('}').toString();
  }

  private void block(Block block) {
    text.append(label(block)).append(':');
    LoopSource loop = block.loop();
    if (loop != null) {
      text.append(" loop ").append(word(loop.keyword()));
      text.append(" line ").append(loop.location().line());
    }
    text.append('\n');
    if (loop != null) {
      loop.pragmas().forEach(this::pragma);
    }
    block.instructions().forEach(this::instruction);
  }

  private void pragma(Pragma pragma) {
    text.append("  pragma ").append(word(pragma.name()));
    pragma.options().forEach((key, value) -> text.append(' ').append(option(key, value)));
    text.append('\n');
  }

  private static String option(String key, String value) {
    return value.isEmpty() ? word(key) : word(key) + "=" + word(value);
  }

  private static String word(String text) {
    return text.matches("\\w+") ? text : Tokens.quote(text);
  }

  private void instruction(Instruction instruction) {
    Opcode opcode = instruction.opcode();
    text.append(instruction.type().isVoid() ? "  " : "  " + value(instruction) + " = ");
    text.append(instruction.isVolatile() ? "volatile " : "").append(opcode.mnemonic());
    if (TypeSyntax.impliedResult(opcode) == null) {
      text.append(' ').append(instruction.type());
    }
    var parts = new StringJoiner(", ", " ", "").setEmptyValue("");
    if (opcode == Opcode.READ || opcode == Opcode.WRITE) {
      parts.add(spell(instruction.memory()));
    }
    Type named =
        instruction.operands().stream()
            .filter(operand -> operand instanceof Definition || operand instanceof Address)
            .map(Value::type)
            .findFirst()
            .orElse(null);
    List<Block> blocks = instruction.blocks();
    for (int i = 0; i < instruction.operands().size(); i++) {
      Type implied = TypeSyntax.impliedOperand(instruction, i, named, results);
      String operand = operand(instruction.operand(i), implied);
      boolean paired = opcode == Opcode.PHI && i < blocks.size();
      parts.add(paired ? "[" + label(blocks.get(i)) + ": " + operand + "]" : operand);
    }
    if (opcode != Opcode.PHI) {
      blocks.forEach(target -> parts.add(label(target)));
    }
    text.append(parts).append('\n');
  }

  private String operand(Value operand, @Nullable Type implied) {
    if (operand instanceof Definition definition) {
      return value(definition);
    }
    if (operand instanceof Address address) {
      return "@" + symbols.of(address.symbol(), address.symbol().name());
    }
    String literal = operand instanceof Constant constant ? literal(constant) : "undef";
    return operand.type().equals(implied) ? literal : operand.type() + " " + literal;
  }

  private static String literal(Constant constant) {
    Type type = constant.type();
    if (!type.isFloat()) {
      // The narrowest integers are flags and addresses, which read best without a sign.
      return Long.toString(type.width() % Byte.SIZE == 0 ? constant.signed() : constant.bits());
    }
    double number = Arithmetic.toDouble(type, constant.bits());
    if (!Double.isFinite(number)) {
      return "0x" + Long.toHexString(constant.bits());
    }
    return type.equals(Type.F32) ? Float.toString((float) number) : Double.toString(number);
  }

  private String value(Definition definition) {
    return "%" + values.of(definition, definition.name());
  }

  private String label(Block block) {
    String hint = block.name();
    return labels.of(
        block, hint.isEmpty() || Character.isDigit(hint.charAt(0)) ? "b" + hint : hint);
  }
}
