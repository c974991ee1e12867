package lidc.bench;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import lidc.bench.Scope.Callee;
import org.jspecify.annotations.Nullable;

/**
 * Writes a random integer C program: a function {@code kernel}, and a {@code main} that calls it
 * several times and prints all that it can see.
 *
 * <p>The program ends quickly, and under {@code gcc -fwrapv} its output is defined. {@code main}
 * shares no global with the kernel, which folds its inner state into its result instead.
 */
public final class ProgramGenerator {
  private static final int KERNEL_REPEATS = 100;
  private static final int CALLEE_REPEATS = 6;
  private static final List<Integer> EXTENTS = List.of(2, 3, 4, 4, 5, 8, 8, 12, 16);

  private final Dice dice;
  private final Expressions expressions;
  private final Listing listing = new Listing();
  private final int size;

  /** All arrays have one of these few types, so that functions find arguments that fit. */
  private final List<Variable> arrayTypes = new ArrayList<>();

  private final List<Variable> globals = new ArrayList<>();
  private final List<Callee> callees = new ArrayList<>();

  private ProgramGenerator(long seed) {
    dice = new Dice(seed);
    expressions = new Expressions(dice);
    size = dice.percent(75) ? dice.between(2, 10) : dice.between(10, dice.percent(80) ? 20 : 45);
  }

  /** The program of {@code seed}, always the same. */
  public static String generate(long seed) {
    var generator = new ProgramGenerator(seed);
    generator.program();
    return generator.listing.toString();
  }

  private void program() {
    listing.line("#include <stdio.h>");
    listing.line("");
    repeat(1, 2 + size / 10, this::arrayType);
    repeat(0, 1 + size / 6, this::global);
    repeat(0, Math.min(3, size / 4), this::callee);
    List<Variable> parameters = kernelParameters();
    List<Variable> outputs =
        parameters.stream().filter(p -> p.writable() && (p.isArray() || p.isPointee())).toList();
    boolean returnsValue = outputs.isEmpty() || dice.percent(80);
    kernel(parameters, returnsValue ? null : dice.pick(outputs));
    testBench(parameters, returnsValue);
  }

  private void repeat(int least, int most, Runnable action) {
    for (int count = dice.between(least, most); count > 0; count--) {
      action.run();
    }
  }

  private void arrayType() {
    List<Integer> extents =
        dice.percent(70)
            ? List.of(dice.pick(EXTENTS))
            : List.of(dice.between(2, 4), dice.between(2, 5));
    arrayTypes.add(new Variable("", IntegerType.any(dice), extents, true, 0));
  }

  private Variable array(String prefix, boolean writable) {
    return dice.pick(arrayTypes).twin(listing.fresh(prefix), writable);
  }

  private Variable scalar(String prefix) {
    return Variable.scalar(listing.fresh(prefix), IntegerType.any(dice));
  }

  private void global() {
    Variable global = dice.percent(60) ? array("g", dice.percent(55)) : scalar("g");
    define(dice.percent(50) ? "static " : "", global, global.writable() && dice.percent(25));
    globals.add(global);
  }

  private void define(String storage, Variable variable, boolean zero) {
    String value = zero ? "" : " = " + expressions.initialiser(variable.extents());
    listing.line(storage + variable.declaration() + value + ";");
  }

  private void callee() {
    boolean pure = dice.percent(40);
    var parameters = new ArrayList<Variable>();
    repeat(1, 2, () -> parameters.add(scalar("x")));
    repeat(0, 2, () -> parameters.add(array("a", !pure && dice.percent(80))));
    String name = listing.fresh("f");
    Scope scope = open("static " + IntegerType.any(dice), name, parameters, pure, CALLEE_REPEATS);
    if (!pure && dice.percent(20)) {
      Variable state = scalar("s");
      define("static ", state, false);
      scope = scope.with(state);
    }
    scope = new Statements(dice, listing, true).sequence(scope, dice.between(0, 3), 1);
    listing.line("return " + expressions.pure(scope, 2) + ";");
    listing.line("}");
    callees.add(new Callee(name, parameters, pure));
  }

  /** Starts a function. All but the kernel may call only the first one, which bounds inlining. */
  private Scope open(
      String result, String name, List<Variable> parameters, boolean pure, int repeats) {
    String list = parameters.stream().map(Variable::declaration).collect(joining(", "));
    listing.line("");
    listing.line(result + " " + name + "(" + list + ") {");
    var variables = new ArrayList<Variable>();
    globals.forEach(g -> variables.add(g.twin(g.name(), g.writable() && !pure)));
    variables.addAll(parameters);
    List<Callee> visible =
        name.equals("kernel")
            ? callees
            : callees.stream().limit(1).filter(callee -> callee.pure() || !pure).toList();
    return new Scope(variables, visible, repeats, false, false);
  }

  private List<Variable> kernelParameters() {
    var parameters = new ArrayList<Variable>();
    repeat(1, 3, () -> parameters.add(scalar("x")));
    repeat(dice.percent(85) ? 1 : 0, 2, () -> parameters.add(array("a", dice.percent(80))));
    if (dice.percent(25)) {
      parameters.add(dice.below(parameters.size()), scalar("*p"));
    }
    return parameters;
  }

  /** The digest of the inner state goes to {@code output}, or is returned if there is none. */
  private void kernel(List<Variable> parameters, @Nullable Variable output) {
    String result = output == null ? dice.word("int int unsigned long short") : "void";
    Scope scope = open(result, "kernel", parameters, false, KERNEL_REPEATS);
    for (int count = dice.between(1, 2 + size / 8); count > 0; count--) {
      boolean isStatic = dice.percent(20);
      Variable local = dice.percent(25) ? array("m", dice.percent(80)) : scalar("v");
      if (isStatic || local.isArray()) {
        define(isStatic ? "static " : "", local, false);
      } else {
        listing.line(local.declaration() + " = " + expressions.pure(scope, dice.below(2)) + ";");
      }
      scope = scope.with(local);
    }
    scope = new Statements(dice, listing, output == null).sequence(scope, size, 0);
    listing.line("unsigned long digest = 0;");
    for (Variable inner : scope.where(v -> v.writable() && !v.isPointee())) {
      if (!inner.isArray() || (!parameters.contains(inner) && dice.percent(70))) {
        listing.forEachElement(inner, element -> "digest += (digest << 5) + " + element + ";");
      }
    }
    String use = output == null ? "return" : expressions.access(scope, output, 0) + " ^=";
    listing.line(use + " digest ^ (digest >> 32) ^ (digest >> 16);");
    listing.line("}");
  }

  private void testBench(List<Variable> parameters, boolean returnsValue) {
    listing.line("");
    listing.line("int main(void) {");
    var objects = new ArrayList<Variable>();
    for (Variable parameter : parameters) {
      if (parameter.isArray() || parameter.isPointee()) {
        Variable object = parameter.twin(parameter.name().replace("*", ""), true);
        define("", object, false);
        objects.add(object);
      }
    }
    int calls = dice.between(2, 4);
    listing.line("for (int call = 0; call < " + calls + "; call++) {");
    var arguments = new StringJoiner(", ", "kernel(", ")");
    for (Variable parameter : parameters) {
      if (parameter.isArray() || parameter.isPointee()) {
        arguments.add(parameter.name().replace('*', '&'));
      } else {
        var values = new Variable(parameter.name(), parameter.type(), List.of(calls), false, 0);
        define("", values, false);
        arguments.add(parameter.name() + "[call]");
      }
    }
    listing.line(returnsValue ? print(arguments.toString()) : arguments + ";");
    objects.forEach(object -> listing.forEachElement(object, ProgramGenerator::print));
    listing.line("printf(\"\\n\");");
    listing.line("}");
    listing.line("return 0;");
    listing.line("}");
  }

  private static String print(String value) {
    return "printf(\" %ld\", (long)" + value + ");";
  }
}
