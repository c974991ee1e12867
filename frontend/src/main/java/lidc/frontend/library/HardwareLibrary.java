package lidc.frontend.library;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lidc.frontend.CFrontEnd;
import lidc.frontend.emit.Calls;
import lidc.frontend.library.Catalogue.Precision;
import lidc.frontend.library.Catalogue.Source;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.cdfg.Variable.Relocation;
import lidc.ir.source.Diagnostics;

/**
 * Gives bodies to the library functions that a top function can reach. The whole program then uses
 * those bodies, so the test bench computes the very bits that the circuit does. The library is
 * translated apart from the program: a user's definition wins in the user's code, and never changes
 * what a library function does.
 */
public final class HardwareLibrary {
  private static final String WANTED = "wanted";

  private final List<Function> functions;
  private final List<Variable> variables;
  private final Map<Symbol, Function> bodies = new HashMap<>();

  private HardwareLibrary(Program program) {
    functions = new ArrayList<>(program.functions());
    variables = new ArrayList<>(program.variables());
  }

  /** The program with the library linked in. It takes over the symbols of the given one. */
  public static Program link(Program program, Function top) {
    List<Function> undefined = undefinedFrom(top);
    if (undefined.isEmpty()) {
      return program;
    }
    Map<String, Source> catalogue = Catalogue.read();
    var requests = new EnumMap<Precision, List<Function>>(Precision.class);
    for (Function function : undefined) {
      Source source = catalogue.get(function.name());
      if (source != null && function.external() == null) {
        requests.computeIfAbsent(source.precision(), unused -> new ArrayList<>()).add(function);
      }
    }
    var library = new HardwareLibrary(program);
    requests.forEach((precision, wanted) -> library.define(wanted, precision, catalogue));
    program.functions().forEach(function -> function.instructions().forEach(library::rebind));
    program.variables().forEach(library::rebind);
    return new Program(library.functions, library.variables);
  }

  /** The functions without bodies whose addresses the code and data of {@code top} lead to. */
  private static List<Function> undefinedFrom(Function top) {
    Set<Symbol> reached = new LinkedHashSet<>(List.of(top));
    var work = new ArrayDeque<>(reached);
    while (!work.isEmpty()) {
      namedBy(work.remove()).filter(reached::add).forEach(work::add);
    }
    return reached.stream()
        .filter(symbol -> symbol instanceof Function function && !function.isDefined())
        .map(Function.class::cast)
        .toList();
  }

  private static Stream<Symbol> namedBy(Symbol symbol) {
    if (symbol instanceof Variable variable) {
      return variable.relocations().stream().map(Relocation::target);
    }
    return ((Function) symbol)
        .instructions().stream()
            .flatMap(instruction -> instruction.operands().stream())
            .filter(Address.class::isInstance)
            .map(address -> ((Address) address).symbol());
  }

  /** Translates a unit that lists the wanted functions, so that only what they need is emitted. */
  private void define(List<Function> wanted, Precision precision, Map<String, Source> catalogue) {
    List<String> names = wanted.stream().map(Function::name).toList();
    var text = new StringBuilder();
    Stream.concat(
            Stream.of(precision.header),
            names.stream().map(name -> requireNonNull(catalogue.get(name)).file()).distinct())
        .forEach(file -> text.append("#include <library/").append(file).append(">\n"));
    text.append("void *" + WANTED + "[] = {" + String.join(", ", names) + "};\n");
    Program unit = CFrontEnd.translate(WANTED, text.toString(), new Diagnostics());

    for (Function declared : wanted) {
      bodies.put(declared, unit.definition(declared.name()).orElseThrow());
    }
    functions.removeAll(wanted);
    unit.functions().forEach(Primitives::expand);
    unit.functions().stream().filter(each -> !Primitives.isPrimitive(each)).forEach(functions::add);
    unit.variables().stream().filter(table -> !table.name().equals(WANTED)).forEach(variables::add);
  }

  /** A direct call is fitted to the body: old programs declare such as {@code int strlen()}. */
  private void rebind(Instruction instruction) {
    for (int i = 0; i < instruction.operands().size(); i++) {
      Function body =
          instruction.operand(i) instanceof Address address ? bodies.get(address.symbol()) : null;
      if (body != null) {
        instruction.setOperand(i, new Address(body));
      }
    }
    if (instruction.opcode() == Opcode.CALL
        && instruction.operand(0) instanceof Address callee
        && bodies.containsValue(callee.symbol())) {
      List<Value> arguments = instruction.operands().subList(1, instruction.operands().size());
      instruction.replaceWith(
          Calls.emit(Builder.before(instruction), instruction.type(), callee, arguments));
    }
  }

  private void rebind(Variable variable) {
    var relocations = new ArrayList<Relocation>();
    for (Relocation old : variable.relocations()) {
      Function body = bodies.get(old.target());
      relocations.add(body == null ? old : new Relocation(old.offset(), body, old.addend()));
    }
    variable.initialise(variable.initialBytes(), relocations);
  }
}
