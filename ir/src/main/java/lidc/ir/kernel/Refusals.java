package lidc.ir.kernel;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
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

  /** Refuses the parameters and results that no port can carry. */
  void checkHeading(Function top) {
    if (top.returnType().isPointer()) {
      refuse(top.location(), "the top function cannot return a pointer; return an index instead");
    }
    for (Parameter parameter : top.parameters()) {
      if (parameter.name().equals(Function.RESULT_PARAMETER)) {
        refuse(
            top.location(),
            "returning a struct is not supported in hardware; return each member through a pointer parameter");
      } else if (parameter.type().isPointer() && parameter.shape().form() == Shape.Form.SINGLE) {
        refuse(
            parameter.location(),
            "passing the struct '"
                + parameter.name()
                + "' is not supported in hardware; pass each member as a parameter");
      }
    }
  }

  InputRejectedException tooMuchCode(Function callee, Location call) {
    return diagnostics.fatal(
        call,
        "with '"
            + callee.name()
            + "' inlined, the circuit has more than "
            + Inliner.MOST_INSTRUCTIONS
            + " operations; call large functions from fewer places, such as from one loop");
  }

  void recursion(Instruction call, Function callee) {
    refuse(
        call.location(),
        "recursion is not supported in hardware, and '"
            + callee.name()
            + "' is called while it runs; write a loop, with an array as its stack if it needs one");
  }

  void indirectCall(Instruction call) {
    refuse(
        call.location(),
        "a call through a function pointer is not supported in hardware; call each function by name, in an if or a switch");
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
    String message =
        switch (name) {
          case "__assert_fail" ->
              "'assert' is not supported in hardware; move it to the test bench, or compile with -DNDEBUG";
          case "printf", "fprintf", "puts", "fputs", "putchar", "fputc" ->
              "'"
                  + name
                  + "' is not supported in hardware; return the values, and print them in the test bench";
          case "malloc", "calloc", "realloc", "free" ->
              "'" + name + "' is not supported in hardware; use an array of fixed size";
          case "exit", "abort" ->
              "'" + name + "' is not supported in hardware; return an error code instead";
          default ->
              "'"
                  + name
                  + "' has no definition that can become hardware; define it in one of the source files, or call it from the test bench";
        };
    refuse(call.location(), message);
  }

  void partialTransfer(Instruction call, String name, Variable object) {
    refuse(
        call.location(),
        "in hardware '"
            + name
            + "' must cover whole elements of '"
            + object.name()
            + "'; write its length as a count times the size of an element");
  }

  void floatOperation(Instruction operation) {
    refuse(
        operation.location(),
        "floating-point arithmetic is not supported in hardware; use integers, scaled to fixed point");
  }

  void variableLengthArray(Instruction allocation) {
    refuse(
        allocation.location(),
        "a variable-length array is not supported in hardware; give it a constant size that covers the largest case");
  }

  void variableArguments(Instruction start) {
    refuse(
        start.location(),
        "variable arguments are not supported in hardware; pass an array and its length");
  }

  void pointerCast(Instruction cast) {
    refuse(
        cast.location(),
        "a conversion between a pointer and an integer is not supported in hardware; use an index into the array");
  }

  void noObject(Instruction use) {
    refuse(
        use.location(),
        "a pointer to a function or to a fixed address is not supported in hardware; use a parameter or a global variable");
  }

  void severalObjects(Instruction use, List<Variable> two) {
    refuse(
        use.location(),
        "a pointer that may point to "
            + names(two, " or to ")
            + " is not supported in hardware; access each by name in an if, or make them rows of one array");
  }

  void unrelatedPointers(Instruction use, List<Variable> two) {
    refuse(
        use.location(),
        names(two, " and ")
            + " are separate memories in hardware, so pointers into them cannot be compared or subtracted; use one array and an index or a length");
  }

  void storedPointer(Instruction access, Variable object) {
    refuse(
        access,
        object,
        "'"
            + object.name()
            + "' holds a pointer, and pointers in memory are not supported in hardware; store an index instead");
  }

  void aggregate(Instruction access, Variable object) {
    refuse(
        access,
        object,
        "the elements of '"
            + object.name()
            + "' are structs, unions or void, which are not supported in hardware; use a typed variable or array for each member");
  }

  void otherWidth(Instruction use, Variable object) {
    refuse(
        use,
        object,
        "'"
            + object.name()
            + "' has elements of "
            + object.shape().elementBytes() * Byte.SIZE
            + " bits, and access in other units is not supported in hardware; use whole elements, with shifts and masks");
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
