package lidc.ir.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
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
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;
import org.jspecify.annotations.Nullable;

/** Reads one function: its heading at once, and later its body, definitions before operands. */
final class FunctionParser {
  private record Formal(String name, Type type, Shape shape, Location location) {}

  /** An operand as written: a value, or a literal whose type may depend on the other operands. */
  private record Operand(@Nullable Value value, @Nullable Type type, String text, Location at) {}

  private final Scope<Symbol> globals;
  private final Scope<Memory> memories;
  private final Scope<Variable> locals = new Scope<>("@");
  private final Scope<Definition> values = new Scope<>("%");
  private final Scope<Block> labels = new Scope<>("");
  private final Function function;

  FunctionParser(Tokens line, Scope<Symbol> globals, Scope<Memory> memories) {
    this.globals = globals;
    this.memories = memories;
    Location location = line.location();
    String name = line.name("@");
    List<Formal> formals = formals(line);
    Type result = line.accept("->") ? TypeSyntax.type(line) : Type.VOID;
    function = new Function(Names.hint(name), result, location);
    globals.define(name, function, line, location);
    for (Formal formal : formals) {
      Parameter parameter =
          function.addParameter(
              Names.hint(formal.name()), formal.type(), formal.shape(), formal.location());
      values.define(formal.name(), parameter, line, formal.location());
    }
    while (!line.atEnd() && !line.peek(0).equals("{")) {
      function.add(line.keyword(Function.Trait.class, "a trait or '{'"));
    }
  }

  private static List<Formal> formals(Tokens line) {
    var formals = new ArrayList<Formal>();
    line.expect("(");
    while (!line.accept(")")) {
      if (!formals.isEmpty()) {
        line.expect(",");
      }
      Location location = line.location();
      String name = line.name("%");
      line.expect(":");
      Shape shape = TypeSyntax.shape(line);
      Type type = shape.form() == Shape.Form.SINGLE ? shape.element() : Type.POINTER;
      formals.add(
          new Formal(name, type, line.accept("to") ? TypeSyntax.shape(line) : shape, location));
    }
    return formals;
  }

  Function function() {
    return function;
  }

  void body(List<Tokens> lines, List<Type> results) {
    var unfinished = new LinkedHashMap<Instruction, Tokens>();
    Block block = null;
    for (Tokens line : lines) {
      if (line.peek(1).equals(":")) {
        block = block(line);
      } else if (line.accept("local")) {
        local(line);
      } else if (line.accept("pragma")) {
        pragma(line, block);
      } else if (block == null) {
        throw line.expected("a label, such as 'entry:'");
      } else {
        Instruction instruction = instruction(line);
        block.insertBefore(null, instruction);
        unfinished.put(instruction, line);
      }
    }
    unfinished.forEach((instruction, line) -> operands(instruction, line, results));
    lines.forEach(Tokens::expectEnd);
  }

  private Block block(Tokens line) {
    Location location = line.location();
    String label = line.next("a label");
    line.expect(":");
    Block block = function.addBlock(Names.hint(label));
    labels.define(label, block, line, location);
    if (line.accept("loop")) {
      String keyword = line.text();
      if (line.accept("line")) {
        location = new Location(location.file(), (int) line.number(), 0, "");
      }
      block.setLoop(new LoopSource(keyword, location, List.of()));
    }
    return block;
  }

  private void local(Tokens line) {
    Location location = line.location();
    String name = line.name("@");
    line.expect(":");
    Variable local = function.addLocal(Names.hint(name), TypeSyntax.shape(line), location);
    locals.define(name, local, line, location);
    if (line.accept("const")) {
      local.markConstant();
    }
  }

  private void pragma(Tokens line, @Nullable Block block) {
    Location location = line.location();
    String name = line.text();
    var options = new LinkedHashMap<String, String>();
    while (!line.atEnd()) {
      options.put(line.text(), line.accept("=") ? line.text() : "");
    }
    var pragma = new Pragma(location, name, options);
    LoopSource loop = block == null ? null : block.loop();
    if (block == null || loop == null) {
      function.addPragma(pragma);
    } else {
      var pragmas = new ArrayList<>(loop.pragmas());
      pragmas.add(pragma);
      block.setLoop(new LoopSource(loop.keyword(), loop.location(), List.copyOf(pragmas)));
    }
  }

  private Instruction instruction(Tokens line) {
    Location location = line.location();
    String name = "";
    if (line.peek(0).startsWith("%")) {
      name = line.name("%");
      line.expect("=");
    }
    boolean isVolatile = line.accept("volatile");
    Opcode opcode = line.keyword(Opcode.class, "an operation");
    Type implied = TypeSyntax.impliedResult(opcode);
    Type type = implied == null ? TypeSyntax.type(line) : implied;
    var instruction = new Instruction(opcode, type, List.of(), location);
    if (isVolatile) {
      instruction.markVolatile();
    }
    if (!name.isEmpty()) {
      instruction.setName(Names.hint(name));
      values.define(name, instruction, line, location);
    }
    return instruction;
  }

  private void operands(Instruction instruction, Tokens line, List<Type> results) {
    Opcode opcode = instruction.opcode();
    if (opcode == Opcode.READ || opcode == Opcode.WRITE) {
      instruction.setMemory(memories.use(line));
      line.expect(",");
    }
    var operands = new ArrayList<Operand>();
    var predecessors = new ArrayList<Block>();
    for (boolean more = !line.atEnd(); more; more = line.accept(",")) {
      if (opcode == Opcode.PHI) {
        line.expect("[");
        predecessors.add(labels.use(line));
        line.expect(":");
        operands.add(operand(line));
        line.expect("]");
      } else if (opcode == Opcode.JUMP || (opcode == Opcode.BRANCH && !operands.isEmpty())) {
        instruction.addTarget(labels.use(line));
      } else {
        operands.add(operand(line));
      }
    }
    Type named =
        operands.stream()
            .map(Operand::value)
            .filter(Objects::nonNull)
            .map(Value::type)
            .findFirst()
            .orElse(null);
    for (int i = 0; i < operands.size(); i++) {
      Type implied = TypeSyntax.impliedOperand(instruction, i, named, results);
      Value value = resolve(operands.get(i), implied, line);
      if (opcode == Opcode.PHI) {
        instruction.addIncoming(predecessors.get(i), value);
      } else {
        instruction.addOperand(value);
      }
    }
  }

  private Operand operand(Tokens line) {
    Location at = line.location();
    if (line.peek(0).startsWith("%")) {
      return new Operand(values.use(line), null, "", at);
    }
    if (line.peek(0).startsWith("@")) {
      Symbol symbol = locals.definesNext(line) ? locals.use(line) : globals.use(line);
      return new Operand(new Address(symbol), null, "", at);
    }
    Type type = TypeSyntax.isType(line.peek(0)) ? TypeSyntax.type(line) : null;
    return new Operand(null, type, line.next("an operand"), at);
  }

  private static Value resolve(Operand operand, @Nullable Type implied, Tokens line) {
    if (operand.value() != null) {
      return operand.value();
    }
    String text = operand.text();
    Type type = operand.type() == null ? implied : operand.type();
    if (type == null) {
      throw line.reject(operand.at(), "this operand needs a type, as in 'i32 " + text + "'");
    }
    try {
      return text.equals("undef") ? new Undefined(type) : new Constant(type, bits(type, text));
    } catch (NumberFormatException e) {
      throw line.reject(operand.at(), "'" + text + "' is not a value of type " + type);
    }
  }

  private static long bits(Type type, String literal) {
    if (!type.isFloat() || literal.startsWith("0x")) {
      return Tokens.parseInteger(literal);
    }
    double number = type.equals(Type.F32) ? Float.parseFloat(literal) : Double.parseDouble(literal);
    return Arithmetic.fromDouble(type, number);
  }
}
