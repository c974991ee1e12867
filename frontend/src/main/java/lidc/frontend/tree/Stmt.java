package lidc.frontend.tree;

import java.util.List;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** A checked statement. Conditions have type {@code _Bool}; every kind of jump names its label. */
public sealed interface Stmt {
  Stmt NOTHING = new Group(List.of());

  /** A place to jump to, and the statement that marks it. Equal by identity. */
  final class Label implements Stmt {
    private final String name;

    public Label(String name) {
      this.name = name;
    }

    public String name() {
      return name;
    }
  }

  /** Statements in order. */
  record Group(List<Stmt> statements) implements Stmt {}

  /** Evaluates an expression for its effects. */
  record Evaluate(Expr expression) implements Stmt {}

  /** A {@code goto}, {@code break} or {@code continue}. */
  record Goto(Label target, Location location) implements Stmt {}

  /** Leaves the function. Without a value, one that has a result gives an undefined one. */
  record Return(@Nullable Expr value, Location location) implements Stmt {}

  /** One test of an {@link If}, and what it guards. */
  record Arm(Expr condition, Stmt body, Location location) {}

  /** An {@code if} with all its {@code else if}s. */
  record If(List<Arm> arms, Stmt otherwise) implements Stmt {}

  /**
   * A loop.
   *
   * @param testFirst whether the condition comes before the body, not after the step
   * @param step what follows the body; it starts with the label of {@code continue}
   */
  record Loop(
      LoopSource source, boolean testFirst, Expr condition, Stmt body, Stmt step, Label exit)
      implements Stmt {}

  /** The values from {@code low} to {@code high} of a {@link Dispatch}. */
  record Case(long low, long high, Label target) {}

  /** The jump at the head of a {@code switch}. The cases are disjoint, and in rising order. */
  record Dispatch(Expr value, List<Case> cases, Label otherwise, Location location)
      implements Stmt {}
}
