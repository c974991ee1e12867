package lidc.ir.cdfg;

import java.util.List;
import java.util.Optional;
import lidc.ir.source.Pragma;

/**
 * All source files, linked: every function and every variable that is not local, in source order.
 */
public record Program(List<Function> functions, List<Variable> variables) {
  public Program {
    functions = List.copyOf(functions);
    variables = List.copyOf(variables);
  }

  /** The hardware pragmas of all functions. */
  public List<Pragma> pragmas() {
    return functions.stream().flatMap(function -> function.allPragmas().stream()).toList();
  }

  /** The first function of that name which has a body. */
  public Optional<Function> definition(String name) {
    return functions.stream().filter(f -> f.isDefined() && f.name().equals(name)).findFirst();
  }
}
