package lidc.ir.text;

import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.StringJoiner;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;

/**
 * Prints text that {@link CdfgParser} reads back. Of source locations it keeps the loops' lines.
 */
public final class CdfgPrinter {
  static final int VERSION = 1;

  private final StringBuilder text = new StringBuilder("cdfg " + VERSION + "\n");
  private final Names symbols = new Names(null);

  private CdfgPrinter() {}

  public static String print(Program program) {
    var printer = new CdfgPrinter();
    program.variables().forEach(printer::symbol);
    program.functions().forEach(printer::symbol);
    program.variables().forEach(variable -> printer.variable(variable, true));
    for (Function function : program.functions()) {
      printer.function(function, TypeSyntax.results(function));
    }
    return printer.text.toString();
  }

  /** The function, after a declaration of each symbol and memory that it names. */
  public static String print(Function function) {
    var printer = new CdfgPrinter();
    printer.declareUsedBy(function);
    printer.function(function, TypeSyntax.results(function));
    return printer.text.toString();
  }

  public static String print(Kernel kernel) {
    CdfgPrinter printer = withPorts(kernel.signature(), kernel.memories());
    kernel.shared().forEach(shared -> printer.function(shared, TypeSyntax.results(shared)));
    printer.function(kernel.body(), TypeSyntax.results(kernel.signature()));
    return printer.text.toString();
  }

  /** A kernel without its body. */
  static String printPorts(Signature signature, List<Memory> memories) {
    return withPorts(signature, memories).text.toString();
  }

  private static CdfgPrinter withPorts(Signature signature, List<Memory> memories) {
    var printer = new CdfgPrinter();
    String calls = signature.calls().overlap() ? " " + Tokens.spell(signature.calls()) : "";
    printer.line("kernel @" + Names.spellable(signature.name()) + calls);
    memories.forEach(printer::memory);
    printer.ports(signature);
    return printer;
  }

  private void declareUsedBy(Function function) {
    var used = new LinkedHashSet<Symbol>();
    var memories = new LinkedHashSet<Memory>();
    for (Instruction instruction : function.instructions()) {
      if (instruction.opcode() == Opcode.READ || instruction.opcode() == Opcode.WRITE) {
        memories.add(instruction.memory());
      }
      for (Value operand : instruction.operands()) {
        if (operand instanceof Address address) {
          used.add(address.symbol());
        }
      }
    }
    used.remove(function);
    function.locals().forEach(used::remove);
    memories.forEach(this::memory);
    used.stream().filter(Variable.class::isInstance).forEach(s -> variable((Variable) s, false));
    for (Symbol symbol : used) {
      if (symbol instanceof Function callee) {
        line(new FunctionPrinter(callee, symbols, List.of()).heading());
      }
    }
  }

  private void function(Function function, List<Type> results) {
    var printer = new FunctionPrinter(function, symbols, results);
    line(function.isDefined() ? "\n" + printer.definition() : printer.heading());
  }

  private void variable(Variable variable, boolean withRelocations) {
    text.append(Tokens.spell(variable.storage())).append(' ').append(symbol(variable));
    text.append(": ").append(TypeSyntax.spell(variable.shape()));
    text.append(variable.isConstant() ? " const" : "");
    if (variable.initialBytes().length > 0) {
      text.append(" = ").append(Tokens.quote(HexFormat.of().formatHex(variable.initialBytes())));
    }
    if (withRelocations) {
      for (Variable.Relocation relocation : variable.relocations()) {
        text.append(" [").append(relocation.offset()).append(": ");
        text.append(symbol(relocation.target())).append(", ").append(relocation.addend());
        text.append(']');
      }
    }
    text.append('\n');
  }

  private void memory(Memory memory) {
    var words = new StringJoiner(", ", " = ", "").setEmptyValue("");
    for (long word : memory.initialWords()) {
      words.add(Long.toUnsignedString(word));
    }
    String depth = memory.depth() == 0 ? "" : Long.toString(memory.depth());
    String lanes = memory.lanes() == 1 ? "" : " lanes " + memory.lanes();
    String stream = memory.hasLast() ? " stream last" : memory.isStream() ? " stream" : "";
    text.append("memory ").append(FunctionPrinter.spell(memory)).append(": ");
    memory.formats().forEach(format -> words.add(FormatSyntax.spell(format)));
    String shape = memory.formats().isEmpty() ? " i" + memory.width() + "[" + depth + "]" : "";
    line(Tokens.spell(memory.kind()) + shape + lanes + stream + words);
  }

  private void ports(Signature signature) {
    var origins = new LinkedHashSet<Signature.Origin>();
    signature.inputs().forEach(scalar -> origins.add(scalar.origin()));
    signature.outputs().forEach(scalar -> origins.add(scalar.origin()));
    signature.arrays().forEach(array -> origins.add(array.origin()));
    for (Signature.Origin origin : origins) {
      if (origin instanceof Signature.FromGlobal global) {
        variable(global.variable(), false);
      }
    }
    signature.inputs().forEach(scalar -> scalar("input ", scalar));
    signature.outputs().forEach(scalar -> scalar("output ", scalar));
    for (Signature.Array array : signature.arrays()) {
      text.append("array ").append(FunctionPrinter.spell(array.memory())).append(": ");
      text.append(TypeSyntax.spell(array.shape())).append(array.read() ? " read" : "");
      text.append(array.written() ? " written" : "");
      line((array.partial() ? " partial" : "") + origin(array.origin()));
    }
  }

  private void scalar(String direction, Signature.Scalar scalar) {
    text.append(direction).append(Names.spellable(scalar.name())).append(": ");
    text.append(TypeSyntax.spell(scalar.type(), scalar.signed()));
    text.append(scalar.passing() == Signature.Passing.REFERENCE ? " reference" : "");
    text.append(scalar.offset() == 0 ? "" : " offset " + scalar.offset());
    line(origin(scalar.origin()));
  }

  private String origin(Signature.Origin origin) {
    if (origin instanceof Signature.FromParameter parameter) {
      return " parameter " + parameter.index();
    }
    if (origin instanceof Signature.FromStatus) {
      return " status";
    }
    return origin instanceof Signature.FromGlobal global
        ? " global " + symbol(global.variable())
        : " result";
  }

  private String symbol(Symbol symbol) {
    return "@" + symbols.of(symbol, symbol.name());
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
