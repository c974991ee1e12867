package lidc.ir.kernel;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;

/**
 * The messages for what cannot become hardware. Each says what to write instead. One fault is
 * reported once for each line, and one object only once, so that other faults are heard too.
 */
final class Refusals {
  private record Place(String file, int line, String message) {}

  private final Diagnostics diagnostics;
  private final Set<Place> places = new HashSet<>();
  private final Set<Variable> objects = new HashSet<>();

  Refusals(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Refuses a result that no port can carry. */
  void checkHeading(Function top) {
    if (top.returnType().isPointer()) {
      refuse(top.location(), "the top function cannot return a pointer; return an index instead");
    }
  }

  InputRejectedException tooMuchCode(Function callee, Location call) {
    return diagnostics.fatal(
        call,
        "with '"
            + callee.name()
            + "', the circuit has more than "
            + Inliner.MOST_INSTRUCTIONS
            + " operations; write repeated code as a loop, or let its calls share one circuit with '#pragma HLS inline off'");
  }

  void mismatchedCall(Instruction call, Function callee) {
    report(
        Diagnostic.error(
                call.location(),
                "this call does not match the definition of '"
                    + callee.name()
                    + "'; declare it with its parameter types before the call")
            .withNote(callee.location(), "it is defined here"));
  }

  void undefinedCall(Instruction call, String name) {
    refuse(
        call.location(),
        "'"
            + name
            + "' has no definition that can become hardware; define it in one of the source files, or call it from the test bench");
  }

  void foreignPointer(Instruction use) {
    refuse(
        use.location(),
        "this pointer comes in through a port, and the circuit cannot reach what it points to; pass that array as a parameter, and store indices into it");
  }

  void pointerAtPort(Instruction access, Variable object) {
    refuse(
        access,
        object,
        "'"
            + object.name()
            + "' has ports, and a pointer means nothing on their other side; store an index instead");
  }

  void noObject(Instruction use) {
    refuse(
        use.location(),
        "a pointer to a fixed address is not supported in hardware; use a parameter or a global variable");
  }

  void unrelatedPointers(Instruction use, List<Variable> two) {
    refuse(
        use.location(),
        names(two, " and ")
            + " are separate memories in hardware, so pointers into them cannot be compared or subtracted; use one array and an index or a length");
  }

  void tooLarge(Instruction access, Variable object, long count, long limit, boolean outside) {
    String advice =
        outside ? "split it" : "make it a parameter of the top function, or a global with --port";
    refuse(
        access,
        object,
        "'"
            + object.name()
            + "' has "
            + count
            + " elements, and a memory "
            + (outside ? "outside" : "inside")
            + " the circuit may have "
            + limit
            + "; "
            + advice);
  }

  private static String names(List<Variable> objects, String separator) {
    return objects.stream().map(object -> "'" + object.name() + "'").collect(joining(separator));
  }

  private void refuse(Instruction use, Variable object, String message) {
    if (objects.add(object)) {
      Diagnostic error = Diagnostic.error(use.location(), message);
      report(
          object.location().isKnown()
              ? error.withNote(object.location(), "it is declared here")
              : error);
    }
  }

  private void refuse(Location location, String message) {
    report(Diagnostic.error(location, message));
  }

  private void report(Diagnostic error) {
    if (places.add(new Place(error.location().file(), error.location().line(), error.message()))) {
      diagnostics.report(error);
    }
  }
}
