package lidc.sim.bench;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** The variables that a function and its callees name, and those that they plainly write. */
final class Footprint {
  private static final Set<String> WRITE_FIRST_ARGUMENT = Set.of("memcpy", "memmove", "memset");

  private final Map<Symbol, Location> named = new HashMap<>();
  private final Map<Symbol, Location> written = new HashMap<>();
  private final Deque<Symbol> unvisited = new ArrayDeque<>();

  /** Follows every address from {@code root}, but does not enter {@code boundary}. */
  Footprint(Function root, @Nullable Function boundary) {
    name(root, root.location());
    while (!unvisited.isEmpty()) {
      Symbol symbol = unvisited.remove();
      if (symbol instanceof Variable variable) {
        variable.relocations().forEach(pointer -> name(pointer.target(), variable.location()));
      } else if (!symbol.equals(boundary)) {
        ((Function) symbol).instructions().forEach(this::visit);
      }
    }
  }

  boolean names(Variable variable) {
    return named.containsKey(variable);
  }

  /** False if the variable is written only through a pointer that was passed or stored. */
  boolean writes(Variable variable) {
    return written.containsKey(variable);
  }

  /** A place that writes the variable, or else one that names it. */
  Location use(Variable variable) {
    return written.getOrDefault(variable, named.getOrDefault(variable, variable.location()));
  }

  private void name(Symbol symbol, Location at) {
    if (named.putIfAbsent(symbol, at) == null) {
      unvisited.add(symbol);
    }
  }

  private void visit(Instruction instruction) {
    for (Value operand : instruction.operands()) {
      if (operand instanceof Address address) {
        name(address.symbol(), instruction.location());
      }
    }
    if (instruction.opcode() == Opcode.STORE) {
      write(instruction.operand(0), instruction.location());
    } else if (instruction.opcode() == Opcode.CALL
        && instruction.operands().size() > 1
        && instruction.operand(0) instanceof Address callee
        && WRITE_FIRST_ARGUMENT.contains(callee.symbol().name())) {
      write(instruction.operand(1), instruction.location());
    }
  }

  private void write(Value pointer, Location at) {
    Value base = pointer;
    while (base instanceof Instruction step && step.opcode() == Opcode.OFFSET) {
      base = step.operand(0);
    }
    if (base instanceof Address address) {
      written.putIfAbsent(address.symbol(), at);
    }
  }
}
