package lidc.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a generated statement may use and do.
 *
 * @param repeats the most times that loops may still multiply the work done here
 */
record Scope(
    List<Variable> variables, List<Callee> callees, int repeats, boolean canBreak, boolean inLoop) {

  /** A function that is already written. A pure one has no side effects. */
  record Callee(String name, List<Variable> parameters, boolean pure) {}

  Scope with(Variable variable) {
    var all = new ArrayList<>(variables);
    all.add(variable);
    return new Scope(all, callees, repeats, canBreak, inLoop);
  }

  Scope insideLoop(int trips) {
    return new Scope(variables, callees, repeats / Math.max(trips, 1), true, true);
  }

  Scope insideSwitch() {
    return new Scope(variables, callees, repeats, true, inLoop);
  }

  List<Variable> where(Predicate<Variable> wanted) {
    return variables.stream().filter(wanted).toList();
  }
}
