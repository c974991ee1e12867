package lidc.sim.bench;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.Interpreter;
import lidc.sim.libc.CRuntime;

/**
 * The globals without ports that both the top function and its test bench use. The circuit has its
 * own copy of each, so neither side may write one. A plain write is rejected before the run; one
 * through a pointer, when it is seen to have changed the variable.
 */
final class SharedGlobals {
  private final Function top;
  private final Footprint inside;
  private final Footprint outside;
  private final Interpreter interpreter;
  private final Diagnostics diagnostics;
  private final Map<Variable, byte[]> initialContents = new LinkedHashMap<>();

  SharedGlobals(
      Program program,
      Function main,
      Function top,
      Signature signature,
      Interpreter interpreter,
      Diagnostics diagnostics) {
    this.top = top;
    this.inside = new Footprint(top, null);
    this.outside = new Footprint(main, top);
    this.interpreter = interpreter;
    this.diagnostics = diagnostics;
    var origins = new HashSet<Signature.Origin>();
    signature.inputs().forEach(input -> origins.add(input.origin()));
    signature.outputs().forEach(output -> origins.add(output.origin()));
    signature.arrays().forEach(array -> origins.add(array.origin()));
    for (Variable variable : program.variables()) {
      if (inside.names(variable)
          && outside.names(variable)
          && !variable.isConstant()
          && !CRuntime.isLibraryVariable(variable)
          && !origins.contains(new Signature.FromGlobal(variable))) {
        initialContents.put(variable, contents(variable));
      }
    }
  }

  void rejectPlainWrites() {
    rejectIf(variable -> inside.writes(variable) || outside.writes(variable));
  }

  void rejectChanges() {
    rejectIf(variable -> !Arrays.equals(initialContents.get(variable), contents(variable)));
  }

  private void rejectIf(Predicate<Variable> isWritten) {
    List<Variable> written = initialContents.keySet().stream().filter(isWritten).toList();
    written.forEach(variable -> diagnostics.report(rejection(variable)));
    if (!written.isEmpty()) {
      diagnostics.stopIfErrors();
    }
  }

  private Diagnostic rejection(Variable variable) {
    String message =
        String.format(
            Locale.ROOT,
            "'%s' shares '%s' with its test bench, but the circuit has its own copy;"
                + " give it ports with --port %2$s, or pass it as an argument",
            top.name(),
            variable.name());
    return Diagnostic.error(variable.location(), message)
        .withNote(inside.use(variable), "the circuit uses it here")
        .withNote(outside.use(variable), "the test bench uses it here");
  }

  private byte[] contents(Variable variable) {
    long address = interpreter.addressOf(variable);
    AddressSpace memory = interpreter.memory();
    return memory.read(address, memory.extent(address), variable.location());
  }
}
