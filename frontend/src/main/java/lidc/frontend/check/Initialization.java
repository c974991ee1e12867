package lidc.frontend.check;

import java.util.ArrayList;
import java.util.List;
import lidc.frontend.check.InitializerChecker.Write;
import lidc.frontend.syntax.CParser.BracedContext;
import lidc.frontend.syntax.CParser.InitializerContext;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Location;
import org.antlr.v4.runtime.ParserRuleContext;

/** Gives one object its initial value: as an image if it is static, else as statements. */
final class Initialization {
  /** An automatic array with more constants than this is copied from a table. */
  private static final int MOST_STORES = 32;

  private final UnitChecker unit;
  private final Entity entity;
  private final ParserRuleContext node;
  private final InitializerChecker checker;

  /** The node is an initialiser, or the braces of a compound literal. */
  Initialization(UnitChecker unit, Entity entity, ParserRuleContext node) {
    this.unit = unit;
    this.entity = entity;
    this.node = node;
    checker = new InitializerChecker(unit);
  }

  void ofStatic() {
    check();
    entity.setImage(ImageBuilder.build(checker.writes(), checker.end(), entity.location()));
  }

  Stmt ofAutomatic() {
    check();
    Qualified type = entity.type();
    Location at = entity.location();
    if (checker.end() > type.type().size()) {
      throw new Rejection(at, "only a static object's flexible array member can be initialised");
    }
    List<Write> writes = checker.writes();
    if (type.type() instanceof ArrayType && writes.stream().allMatch(ImageBuilder::isConstant)) {
      if (type.isConst() && !type.isVolatile()) {
        makeTable(entity);
        return Stmt.NOTHING;
      }
      if (writes.size() > MOST_STORES) {
        Qualified constant = type.type().unqualified().plus(true, false);
        var table = new Entity(entity.name() + ".init", constant, Entity.Storage.LITERAL, at);
        makeTable(table);
        return new Stmt.Evaluate(
            new Expr.Assign(entity.place(at), new Expr.Load(table.place(at)), at));
      }
    }
    return stores(writes, at);
  }

  private void makeTable(Entity table) {
    table.setImage(ImageBuilder.build(checker.writes(), checker.end(), table.location()));
    unit.entities.makeStatic(table, Entity.Storage.LITERAL);
  }

  /** Checks the initialiser, and completes the type of an array that has no size. */
  private void check() {
    Qualified qualified = entity.type();
    CType type = qualified.type();
    Location at = entity.location();
    if (!type.isComplete() && !(type instanceof ArrayType)) {
      throw new Rejection(at, "cannot initialise an object of incomplete type " + type.quoted());
    }
    long count = 1;
    try {
      var whole = new Subobject(type, 0, null);
      count =
          node instanceof BracedContext braces
              ? checker.braced(whole, braces)
              : checker.initialize(whole, (InitializerContext) node);
    } finally {
      // Also after an error, so that uses of the array are not reported as well.
      if (type instanceof ArrayType array && !array.isComplete()) {
        entity.setType(qualified.with(new ArrayType(array.element(), count)));
      }
    }
    if (qualified.isConst()
        && !qualified.isVolatile()
        && type.isScalar()
        && checker.writes().get(0).value() instanceof Expr.Literal value) {
      unit.entities.setConstant(entity, value);
    }
  }

  private Stmt stores(List<Write> writes, Location at) {
    var steps = new ArrayList<Stmt>();
    Expr.Place whole = entity.place(at);
    long size = whole.type().size();
    boolean cleared = !fillExactly(writes, size);
    if (cleared) {
      steps.add(new Stmt.Evaluate(new Expr.Clear(whole.address(), size, at)));
    }
    long written = 0;
    for (Write write : writes) {
      Subobject target = write.target();
      Expr value = write.value();
      boolean stillZero = cleared && target.offset() >= written;
      written = Math.max(written, target.end());
      if (stillZero && value instanceof Expr.Literal literal && literal.bits() == 0) {
        continue;
      }
      Expr.Place place = place(whole, target, write.location());
      steps.add(
          new Stmt.Evaluate(
              value == null
                  ? new Expr.Clear(place.address(), target.type().size(), write.location())
                  : new Expr.Assign(
                      place, value, whole.type().isScalar() ? at : write.location())));
    }
    return new Stmt.Group(steps);
  }

  private static Expr.Place place(Expr.Place whole, Subobject target, Location at) {
    if (!whole.type().isAggregate()) {
      return whole;
    }
    Qualified type = whole.qualified().with(target.type());
    return Places.part(whole, type, target.offset(), target.bitField(), at);
  }

  /** Whether the writes set every byte, one after the other. */
  private static boolean fillExactly(List<Write> writes, long size) {
    long next = 0;
    for (Write write : writes) {
      if (write.target().offset() != next || write.target().bitField() != null) {
        return false;
      }
      next = write.target().end();
    }
    return next == size;
  }
}
