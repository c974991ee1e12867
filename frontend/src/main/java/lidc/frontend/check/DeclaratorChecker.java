package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import lidc.frontend.syntax.CParser.AbstractCoreContext;
import lidc.frontend.syntax.CParser.AbstractDeclaratorContext;
import lidc.frontend.syntax.CParser.DeclaratorContext;
import lidc.frontend.syntax.CParser.ParameterContext;
import lidc.frontend.syntax.CParser.ParametersContext;
import lidc.frontend.syntax.CParser.PointerContext;
import lidc.frontend.syntax.CParser.QualifierContext;
import lidc.frontend.syntax.CParser.SuffixContext;
import lidc.frontend.syntax.CParser.TypeNameContext;
import lidc.frontend.syntax.Trees;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.PointerType;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Location;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Derives types from declarators. */
final class DeclaratorChecker {
  private static final int DERIVATIONS = 256;

  private final UnitChecker unit;

  DeclaratorChecker(UnitChecker unit) {
    this.unit = unit;
  }

  static Rejection tooLarge(String what, Location at) {
    return new Rejection(at, what + " exceeds the limit of 1 GiB for one object");
  }

  Declared named(Qualified base, DeclaratorContext node) {
    var steps = new ArrayList<ParserRuleContext>();
    for (DeclaratorContext level = node; level != null; level = level.declarator()) {
      addSteps(steps, level.pointer(), level.suffix());
    }
    Token name = Trees.nameOf(node);
    return derive(name.getText(), at(name), base, steps);
  }

  Declared typeName(TypeNameContext node) {
    Qualified base = unit.specifiers.checkPlain(node.specifiers()).type();
    return unnamed(base, node.abstractDeclarator(), at(node));
  }

  /** Declares a parameter in the current scope. A struct stays where the caller put it. */
  void bindParameter(Declared parameter, int index) {
    Qualified type = parameter.type().decayed();
    Location at = parameter.location();
    Binding binding =
        type.type().isAggregate()
            ? new Binding.Indirect(type, new Expr.Argument(new PointerType(type), index), at)
            : new Binding.Named(new Entity(parameter.name(), type, Entity.Storage.AUTOMATIC, at));
    unit.scopes.declare(parameter.name(), binding, at);
  }

  private Declared unnamed(Qualified base, @Nullable AbstractDeclaratorContext node, Location at) {
    var steps = new ArrayList<ParserRuleContext>();
    AbstractDeclaratorContext level = node;
    while (level != null) {
      AbstractCoreContext core = level.abstractCore();
      addSteps(steps, level.pointer(), core == null ? List.of() : core.suffix());
      level = core == null ? null : core.abstractDeclarator();
    }
    return derive("", at, base, steps);
  }

  /** A type is built from the outside in: first the stars, then the suffixes from the right. */
  private static void addSteps(
      List<ParserRuleContext> steps, List<PointerContext> pointers, List<SuffixContext> suffixes) {
    steps.addAll(pointers);
    for (int i = suffixes.size() - 1; i >= 0; i--) {
      steps.add(suffixes.get(i));
    }
  }

  private Declared derive(String name, Location at, Qualified base, List<ParserRuleContext> steps) {
    if (depth(base.type()) + steps.size() > DERIVATIONS) {
      throw new Rejection(
          at, "this type exceeds the limit of " + DERIVATIONS + " pointers, arrays and functions");
    }
    Qualified type = base;
    var lengths = new ArrayList<Expr>();
    Declared.Prototype prototype = null;
    for (ParserRuleContext step : steps) {
      prototype = null;
      if (step instanceof PointerContext pointer) {
        type = new PointerType(type).unqualified();
        for (QualifierContext qualifier : pointer.qualifier()) {
          String word = qualifier.getText();
          type = type.plus(word.equals("const"), word.equals("volatile"));
        }
      } else if (step instanceof SuffixContext suffix && suffix.bracket != null) {
        type = type.with(array(type.type(), suffix, lengths));
      } else {
        ParametersContext list = ((SuffixContext) step).parameters();
        prototype = list == null ? null : prototype(list);
        boolean variadic = list != null && list.ellipsis != null;
        type = function(type.type(), prototype, variadic, at).unqualified();
      }
    }
    return new Declared(name, type, at, lengths, prototype);
  }

  private static int depth(CType type) {
    if (type instanceof PointerType pointer) {
      return 1 + depth(pointer.target().type());
    }
    if (type instanceof ArrayType array) {
      return 1 + depth(array.element());
    }
    return type instanceof FunctionType function ? 1 + depth(function.result()) : 0;
  }

  private ArrayType array(CType element, SuffixContext node, List<Expr> lengths) {
    Location at = at(node);
    if (!element.isComplete()) {
      throw new Rejection(at, "an array cannot have elements of type " + element.quoted());
    }
    if (node.assignment() == null && node.star == null) {
      return new ArrayType(element, ArrayType.UNKNOWN);
    }
    var length =
        new Entity("length", IntegerType.UNSIGNED_LONG.unqualified(), Entity.Storage.AUTOMATIC, at);
    if (node.assignment() != null) {
      Expr count = unit.expressions.value(node.assignment());
      if (!(count.type() instanceof IntegerType)) {
        throw new Rejection(at, "an array's size must be an integer, not " + count.type().quoted());
      }
      if (count instanceof Expr.Literal literal) {
        return sized(element, literal.number(), at);
      }
      Expr widened = Conversions.convert(count, IntegerType.UNSIGNED_LONG, at);
      lengths.add(new Expr.Assign(length.place(at), widened, at));
    }
    return new ArrayType(element, ArrayType.UNKNOWN, length);
  }

  static ArrayType sized(CType element, BigInteger count, Location at) {
    if (count.signum() < 0) {
      throw new Rejection(at, "an array's size cannot be negative, but is " + count);
    }
    if (count.compareTo(BigInteger.valueOf(CType.LARGEST / Math.max(element.size(), 1))) > 0) {
      throw tooLarge("this array", at);
    }
    return new ArrayType(element, count.longValue());
  }

  private static FunctionType function(
      CType result, Declared.@Nullable Prototype prototype, boolean variadic, Location at) {
    if (result instanceof ArrayType || result instanceof FunctionType) {
      throw new Rejection(at, "a function cannot return " + result.quoted() + "; return a pointer");
    }
    if (prototype == null) {
      return FunctionType.withoutPrototype(result);
    }
    List<CType> types =
        prototype.parameters().stream().map(each -> each.type().decayed().type()).toList();
    return new FunctionType(result, types, variadic, true);
  }

  private Declared.Prototype prototype(ParametersContext node) {
    var scope = new Scopes.Scope();
    return new Declared.Prototype(unit.scopes.within(scope, () -> parameters(node)), scope);
  }

  private List<Declared> parameters(ParametersContext node) {
    var parameters = new ArrayList<Declared>();
    List<ParameterContext> nodes = node.parameter();
    for (ParameterContext each : nodes) {
      Specifiers specifiers = unit.specifiers.check(each.specifiers());
      if (specifiers.inferred()
          || (specifiers.storage() != StorageClass.NONE
              && specifiers.storage() != StorageClass.AUTOMATIC)) {
        throw new Rejection(at(each), "a parameter can have no storage class but 'register'");
      }
      Declared parameter =
          each.declarator() == null
              ? unnamed(specifiers.type(), each.abstractDeclarator(), at(each))
              : named(specifiers.type(), each.declarator());
      if (parameter.type().type().isVoid()) {
        if (nodes.size() == 1 && parameter.name().isEmpty()) {
          break;
        }
        throw new Rejection(parameter.location(), "a parameter cannot have type 'void'");
      }
      if (!parameter.name().isEmpty()) {
        bindParameter(parameter, parameters.size());
      }
      parameters.add(parameter);
    }
    return parameters;
  }
}
