package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.frontend.syntax.CParser.AssociationContext;
import lidc.frontend.syntax.CParser.BracedContext;
import lidc.frontend.syntax.CParser.CharacterContext;
import lidc.frontend.syntax.CParser.DesignatorContext;
import lidc.frontend.syntax.CParser.GenericContext;
import lidc.frontend.syntax.CParser.IdentifierContext;
import lidc.frontend.syntax.CParser.NextArgumentContext;
import lidc.frontend.syntax.CParser.NumberContext;
import lidc.frontend.syntax.CParser.OffsetOfContext;
import lidc.frontend.syntax.CParser.ParenthesizedContext;
import lidc.frontend.syntax.CParser.PrimaryContext;
import lidc.frontend.syntax.CParser.StatementExpressionContext;
import lidc.frontend.syntax.CParser.StringContext;
import lidc.frontend.syntax.CParser.TypeNameContext;
import lidc.frontend.syntax.CParser.TypesCompatibleContext;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.Compatibility;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.PointerType;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Location;

/** Checks the expressions that operators apply to: names, literals and the keyword forms. */
final class PrimaryChecker {
  private static final Set<String> FUNCTION_NAMES =
      Set.of("__func__", "__FUNCTION__", "__PRETTY_FUNCTION__");
  private static final Map<String, String> HEADERS =
      Map.of("true", "stdbool.h", "false", "stdbool.h", "NULL", "stddef.h");

  private final UnitChecker unit;

  PrimaryChecker(UnitChecker unit) {
    this.unit = unit;
  }

  Expr check(PrimaryContext node) {
    Location at = at(node);
    if (node instanceof IdentifierContext) {
      return name(node.getStart().getText(), at);
    } else if (node instanceof NumberContext) {
      return Numbers.parse(node.getStart());
    } else if (node instanceof ParenthesizedContext inner) {
      return unit.expressions.expression(inner.expression());
    } else if (node instanceof CharacterContext) {
      return Text.character(node.getStart());
    } else if (node instanceof StringContext string) {
      return string(Text.of(string.strings()), at);
    } else if (node instanceof StatementExpressionContext statements) {
      return unit.functions
          .current("a statement expression", at)
          .statementExpression(statements.block());
    } else if (node instanceof GenericContext generic) {
      return select(generic);
    } else if (node instanceof NextArgumentContext next) {
      Expr list = unit.expressions.assignment(next.assignment());
      return Variadics.next(list, typeOf(next.typeName()).type(), at);
    } else if (node instanceof OffsetOfContext offset) {
      return offsetOf(offset);
    }
    List<TypeNameContext> types = ((TypesCompatibleContext) node).typeName();
    return Fold.integer(
        Compatibility.compatible(typeOf(types.get(0)).type(), typeOf(types.get(1)).type()));
  }

  Expr compoundLiteral(Declared type, BracedContext initializer) {
    Location at = type.location();
    if (type.type().type().hasVariableSize()) {
      throw new Rejection(at, "a compound literal cannot have a variable size");
    }
    var entity = new Entity("literal", type.type(), Entity.Storage.AUTOMATIC, at);
    var initialization = new Initialization(unit, entity, initializer);
    if (!unit.functions.inFunction()) {
      unit.entities.makeStatic(entity, Entity.Storage.LITERAL);
      initialization.ofStatic();
      return entity.place(at);
    }
    Stmt statements = initialization.ofAutomatic();
    Expr address = entity.place(at).address();
    return new Expr.Place(
        entity.type(), type.before(new Expr.After(statements, address)), null, at);
  }

  private Qualified typeOf(TypeNameContext node) {
    return unit.declarators.typeName(node).type();
  }

  private Expr name(String name, Location at) {
    Binding binding = unit.scopes.find(name);
    if (binding instanceof Binding.Named named) {
      return named.entity().place(at);
    } else if (binding instanceof Binding.Indirect indirect) {
      return new Expr.Place(indirect.type(), indirect.address(), null, at);
    } else if (binding instanceof Binding.Enumerator enumerator) {
      return enumerator.value();
    } else if (binding instanceof Binding.Broken) {
      throw Rejection.silent();
    } else if (binding instanceof Binding.Typedef) {
      throw new Rejection(at, "expected an expression, but '" + name + "' is a type");
    }
    if (FUNCTION_NAMES.contains(name)) {
      return string(Text.of(unit.functions.current("'" + name + "'", at).functionName()), at);
    }
    unit.scopes.bindInFile(name, new Binding.Broken(at));
    String header = HEADERS.get(name);
    throw new Rejection(
        at,
        "'"
            + name
            + "' undeclared"
            + (header == null ? unit.scopes.hint(name, false) : "; include <" + header + ">"));
  }

  /** The characters are constant, but their type is not {@code const}. */
  private Expr string(Text text, Location at) {
    Expr address = unit.entities.string(text, at).place(at).address();
    return new Expr.Place(text.type().unqualified(), address, null, at);
  }

  private Expr select(GenericContext node) {
    CType type = unit.expressions.value(node.assignment()).type();
    AssociationContext chosen = null;
    for (AssociationContext association : node.association()) {
      if (association.typeName() == null
          ? chosen == null
          : Compatibility.compatible(typeOf(association.typeName()), type.unqualified())) {
        chosen = association;
      }
    }
    if (chosen == null) {
      throw new Rejection(at(node), "'_Generic' has no association for " + type.quoted());
    }
    return unit.expressions.assignment(chosen.assignment());
  }

  /** The address of the member in an object at address zero. */
  private Expr offsetOf(OffsetOfContext node) {
    Qualified type = typeOf(node.typeName());
    Location at = at(node);
    Expr place = new Expr.Place(type, new Expr.Literal(new PointerType(type), 0), null, at);
    place = Places.member(place, node.name().getText(), at(node.name()));
    for (DesignatorContext step : node.designator()) {
      if (step.name() != null) {
        place = Places.member(place, step.name().getText(), at(step));
      } else if (place.type() instanceof ArrayType && step.high == null) {
        Expr index = unit.expressions.conditionalValue(step.low);
        place = Places.subscript(Places.read(place, at), index, at(step));
      } else {
        throw new Rejection(at(step), "'offsetof' takes one subscript of an array here");
      }
    }
    return Conversions.convert(Places.addressOf(place, at), IntegerType.UNSIGNED_LONG, at);
  }
}
