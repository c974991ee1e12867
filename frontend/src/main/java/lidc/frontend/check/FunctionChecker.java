package lidc.frontend.check;

import static java.util.Objects.requireNonNull;
import static lidc.frontend.syntax.CToken.at;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import lidc.frontend.preprocess.Preprocessor;
import lidc.frontend.syntax.CParser.BlockContext;
import lidc.frontend.syntax.CParser.BodyContext;
import lidc.frontend.syntax.CParser.DeclaratorContext;
import lidc.frontend.syntax.CParser.NameContext;
import lidc.frontend.syntax.CParser.OldParametersContext;
import lidc.frontend.syntax.Trees;
import lidc.frontend.tree.Body;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.frontend.type.CType;
import lidc.frontend.type.Compatibility;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.Qualified;
import lidc.frontend.type.Shapes;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Checks function declarations and definitions, with or without a prototype. */
final class FunctionChecker {
  private final UnitChecker unit;
  private final Set<Entity> notOnlyInline = new HashSet<>();
  private @Nullable StatementChecker current;

  FunctionChecker(UnitChecker unit) {
    this.unit = unit;
  }

  /** The checker of the function body that is open. */
  StatementChecker current(String what, Location at) {
    if (current == null) {
      throw new Rejection(at, what + " is allowed only inside a function");
    }
    return current;
  }

  boolean inFunction() {
    return current != null;
  }

  Entity declare(Specifiers specifiers, Declared declared) {
    Entity entity =
        unit.entities.declareLinked(
            declared.name(), declared.type(), specifiers.storage(), declared.location());
    if (!specifiers.inline() || specifiers.storage() == StorageClass.EXTERN) {
      notOnlyInline.add(entity);
    }
    return entity;
  }

  void define(Specifiers specifiers, DeclaratorContext head, BodyContext node, boolean skipBody) {
    Declared declared = unit.declarators.named(specifiers.type(), head);
    Location at = declared.location();
    if (!unit.scopes.atFileScope()) {
      throw new Rejection(
          at,
          "nested functions are not supported; move '"
              + declared.name()
              + "' to file scope, or add the '}' that is missing before it");
    }
    if (specifiers.storage() == StorageClass.TYPEDEF) {
      throw new Rejection(at, "a typedef cannot have a function body");
    }
    Entity entity = declare(specifiers, declared);
    if (entity.strength() != Entity.Strength.DECLARED) {
      throw Scopes.redefinition(declared.name(), at, entity.location());
    }
    boolean repeatable = !notOnlyInline.contains(entity) || Preprocessor.isShipped(at);
    entity.define(repeatable ? Entity.Strength.TENTATIVE : Entity.Strength.DEFINED, at);
    if (skipBody) {
      return;
    }
    Declared.Prototype prototype = declared.prototype();
    Scopes.Scope scope = prototype == null ? new Scopes.Scope() : prototype.scope();
    Supplier<List<Declared>> parameters =
        () -> prototype == null ? oldParameters(head, node) : prototype.parameters();
    entity.setBody(unit.scopes.within(scope, () -> body(entity, parameters.get(), node.block())));
  }

  private Body body(Entity function, List<Declared> parameters, BlockContext block) {
    FunctionType type = passing(function, parameters);
    if (!type.result().isVoid()) {
      Places.requireValues(type.result(), function.location());
    }
    var formals = new ArrayList<Body.Formal>();
    var statements = new ArrayList<Stmt>();
    for (Declared parameter : parameters) {
      CType passed = type.parameters().get(formals.size());
      statements.add(receive(parameter, new Expr.Argument(passed, formals.size())));
      String name = parameter.name().isEmpty() ? "unnamed" + formals.size() : parameter.name();
      CType shown = passed.isArithmetic() ? passed : parameter.type().type();
      formals.add(new Body.Formal(name, Shapes.ofParameter(shown), parameter.location()));
    }
    parameters.forEach(parameter -> statements.add(parameter.computeLengths()));
    var checker = new StatementChecker(unit, function.name(), type);
    current = checker;
    statements.add(checker.functionBody(block));
    current = null;
    return new Body(
        type,
        formals,
        new Stmt.Group(statements),
        unit.pragmas.takeWithin(block),
        at(block.getStop()));
  }

  /** How the parameters are passed: as a prototype says, or else promoted. */
  private static FunctionType passing(Entity function, List<Declared> parameters) {
    var type = (FunctionType) function.type().type();
    List<CType> own = parameters.stream().map(each -> each.type().decayed().type()).toList();
    if (!type.prototyped()) {
      List<CType> promoted = own.stream().map(Conversions::argumentType).toList();
      return new FunctionType(type.result(), promoted, false, false);
    }
    boolean agrees = own.size() == type.parameters().size();
    for (int i = 0; agrees && i < own.size(); i++) {
      CType stated = type.parameters().get(i);
      agrees =
          Compatibility.compatible(stated, own.get(i))
              || Compatibility.compatible(stated, Conversions.argumentType(own.get(i)));
    }
    if (!agrees) {
      throw new Rejection(
          function.location(),
          "the parameters of '" + function.name() + "' differ from its prototype " + type.quoted());
    }
    return type;
  }

  private Stmt receive(Declared parameter, Expr argument) {
    Location at = parameter.location();
    Places.requireValues(argument.type(), at);
    if (!(unit.scopes.findHere(parameter.name()) instanceof Binding.Named named)) {
      return Stmt.NOTHING;
    }
    Expr.Place place = named.entity().place(at);
    return new Stmt.Evaluate(
        new Expr.Assign(place, Conversions.convert(argument, place.type(), at), at));
  }

  /** Declares the parameters of a definition in the style before prototypes. */
  private List<Declared> oldParameters(DeclaratorContext head, BodyContext node) {
    List<NameContext> names = requireNonNull(Trees.parameterList(head)).name();
    var indices = new HashMap<String, Integer>();
    for (NameContext name : names) {
      if (indices.putIfAbsent(name.getText(), indices.size()) != null) {
        throw new Rejection(at(name), "two parameters are named '" + name.getText() + "'");
      }
    }
    var declared = new HashMap<String, Declared>();
    for (OldParametersContext declaration : node.oldParameters()) {
      Qualified base = unit.specifiers.check(declaration.specifiers()).type();
      for (DeclaratorContext declarator : declaration.declarator()) {
        Declared parameter = unit.declarators.named(base, declarator);
        Integer index = indices.get(parameter.name());
        if (index == null) {
          throw new Rejection(
              parameter.location(), "'" + parameter.name() + "' is not in the parameter list");
        }
        unit.declarators.bindParameter(parameter, index);
        declared.put(parameter.name(), parameter);
      }
    }
    var parameters = new ArrayList<Declared>();
    for (NameContext name : names) {
      Declared parameter = declared.get(name.getText());
      if (parameter == null) {
        unit.diagnostics.warning(at(name), "type of '" + name.getText() + "' defaults to 'int'");
        parameter =
            new Declared(name.getText(), IntegerType.INT.unqualified(), at(name), List.of(), null);
        unit.declarators.bindParameter(parameter, parameters.size());
      }
      parameters.add(parameter);
    }
    return parameters;
  }
}
