package lidc.ir.kernel;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import org.jspecify.annotations.Nullable;

/** Chooses the function that becomes hardware. Functions of lidc's own library never qualify. */
public final class TopFunction {
  private static final String MAIN = "main";
  private static final int MOST_LISTED = 20;

  private final List<Function> defined;
  private final List<String> files;
  private final Diagnostics diagnostics;

  private TopFunction(Program program, List<String> files, Diagnostics diagnostics) {
    this.defined =
        program.functions().stream()
            .filter(function -> function.isDefined() && !function.has(Function.Trait.LIBRARY))
            .toList();
    this.files = files;
    this.diagnostics = diagnostics;
  }

  /**
   * Gives the top function, or rejects the input.
   *
   * @param name the argument of {@code --top}, if any
   * @param files the source files, as the user named them
   */
  public static Function select(
      Program program, @Nullable String name, List<String> files, Diagnostics diagnostics) {
    var choice = new TopFunction(program, files, diagnostics);
    return name == null ? choice.byDefault() : choice.named(name);
  }

  private Function named(String name) {
    List<Function> namesakes =
        defined.stream().filter(function -> function.name().equals(name)).toList();
    List<Function> visible = namesakes.stream().filter(TopFunction::isVisible).toList();
    if (namesakes.isEmpty()) {
      throw rejection(
          "--top names '"
              + name
              + "', but no function of that name is defined"
              + Spelling.hint(name, defined.stream().map(Function::name).toList()),
          defined);
    }
    if (visible.isEmpty() && namesakes.size() > 1) {
      throw rejection(
          "several static functions are named '" + name + "'; rename the one that is meant",
          namesakes);
    }
    return (visible.isEmpty() ? namesakes : visible).get(0);
  }

  private Function byDefault() {
    List<Function> visible =
        defined.stream().filter(function -> isVisible(function) && !isMain(function)).toList();
    Set<Symbol> callees = calleesOutsideMain();
    List<Function> roots =
        visible.stream().filter(function -> !callees.contains(function)).toList();
    if (roots.size() == 1) {
      return roots.get(0);
    }
    List<String> stems = files.stream().map(TopFunction::stem).toList();
    List<Function> namesakes =
        defined.stream()
            .filter(function -> !isMain(function) && stems.contains(function.name()))
            .toList();
    if (namesakes.size() == 1) {
      return namesakes.get(0);
    }
    Optional<Function> main = defined.stream().filter(TopFunction::isMain).findFirst();
    if (main.isPresent() && (visible.isEmpty() || stems.contains(MAIN))) {
      return main.get();
    }
    if (defined.isEmpty()) {
      throw rejection("no function is defined, so there is nothing to compile", defined);
    }
    throw rejection(
        "cannot tell which function is to become hardware; name it with --top",
        roots.isEmpty() ? defined : roots);
  }

  /** The functions that are named in any other than themselves and main. */
  private Set<Symbol> calleesOutsideMain() {
    var callees = new HashSet<Symbol>();
    for (Function caller : defined) {
      for (Instruction instruction :
          isMain(caller) ? List.<Instruction>of() : caller.instructions()) {
        for (Value operand : instruction.operands()) {
          if (operand instanceof Address address && !address.symbol().equals(caller)) {
            callees.add(address.symbol());
          }
        }
      }
    }
    return callees;
  }

  private InputRejectedException rejection(String message, List<Function> candidates) {
    Diagnostic error =
        Diagnostic.error(
            files.size() == 1 ? Location.ofFile(files.get(0)) : Location.NONE, message);
    for (Function candidate : candidates.subList(0, Math.min(candidates.size(), MOST_LISTED))) {
      error = error.withNote(candidate.location(), "candidate: '" + candidate.name() + "'");
    }
    if (candidates.size() > MOST_LISTED) {
      error =
          error.withNote(error.location(), "and " + (candidates.size() - MOST_LISTED) + " more");
    }
    return diagnostics.fatal(error);
  }

  private static String stem(String path) {
    String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    return name.contains(".") ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  private static boolean isVisible(Function function) {
    return function.has(Function.Trait.VISIBLE);
  }

  private static boolean isMain(Function function) {
    return function.name().equals(MAIN);
  }
}
