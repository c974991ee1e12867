package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import lidc.frontend.syntax.CParser.DeclarationContext;
import lidc.frontend.syntax.CParser.DeclaratorsContext;
import lidc.frontend.syntax.CParser.ExternalContext;
import lidc.frontend.syntax.CParser.InitDeclaratorContext;
import lidc.frontend.syntax.CParser.InitializerContext;
import lidc.frontend.syntax.CParser.SpecifiersContext;
import lidc.frontend.syntax.CParser.StaticAssertionContext;
import lidc.frontend.syntax.CParser.StructSpecifierContext;
import lidc.frontend.syntax.CParser.TypeSpecifierContext;
import lidc.frontend.syntax.Trees;
import lidc.frontend.syntax.UnitParser;
import lidc.frontend.text.TextFile;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.Compatibility;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.PointerType;
import lidc.frontend.type.Qualified;
import lidc.frontend.type.StructType;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Location;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Checks declarations. Each gives the statements that must run where it stands. */
final class DeclarationChecker {
  private final UnitChecker unit;

  DeclarationChecker(UnitChecker unit) {
    this.unit = unit;
  }

  void external(UnitParser.Parsed parsed) {
    ExternalContext node = parsed.tree();
    if (node.staticAssertion() != null) {
      staticAssertion(node.staticAssertion());
    } else if (node.declaration() != null) {
      declaration(node.declaration(), parsed.bodyBroken());
    } else if (node.declarators() != null) {
      unit.diagnostics.warning(at(node), "type defaults to 'int'");
      declarators(Specifiers.IMPLICIT_INT, node.declarators(), parsed.bodyBroken());
    }
  }

  Stmt local(DeclarationContext node) {
    return declaration(node, false);
  }

  void staticAssertion(StaticAssertionContext node) {
    unit.succeeds(
        () -> {
          if (unit.expressions.integerConstant(node.conditional(), "an assertion").signum() == 0) {
            String reason = node.strings() == null ? "" : ": " + node.strings().getText();
            throw new Rejection(at(node), "static assertion failed" + TextFile.decode(reason));
          }
        });
  }

  private Stmt declaration(DeclarationContext node, boolean skipBody) {
    DeclaratorsContext declarators = node.declarators();
    if (declarators == null) {
      declareTagAlone(node.specifiers());
    }
    Optional<Specifiers> specifiers =
        unit.attempt(() -> Optional.of(unit.specifiers.check(node.specifiers())), Optional.empty());
    if (declarators == null) {
      return Stmt.NOTHING;
    }
    if (specifiers.isEmpty()) {
      declarators.initDeclarator().forEach(this::markBroken);
      return Stmt.NOTHING;
    }
    return declarators(specifiers.get(), declarators, skipBody);
  }

  private void declareTagAlone(SpecifiersContext node) {
    TypeSpecifierContext first = node.types() == null ? null : node.types().typeSpecifier(0);
    StructSpecifierContext struct = first == null ? null : first.structSpecifier();
    if (struct != null && struct.members() == null) {
      unit.tags.forwardDeclare(struct);
    }
  }

  private Stmt declarators(Specifiers specifiers, DeclaratorsContext node, boolean skipBody) {
    var statements = new ArrayList<Stmt>();
    for (InitDeclaratorContext each : node.initDeclarator()) {
      Runnable work =
          node.body() == null
              ? () -> statements.add(declarator(specifiers, each))
              : () -> unit.functions.define(specifiers, each.declarator(), node.body(), skipBody);
      if (!unit.succeeds(work)) {
        markBroken(each);
      }
    }
    return new Stmt.Group(statements);
  }

  private void markBroken(InitDeclaratorContext node) {
    Token name = Trees.nameOf(node.declarator());
    unit.scopes.markBroken(name.getText(), at(name));
  }

  private Stmt declarator(Specifiers specifiers, InitDeclaratorContext node) {
    InitializerContext initializer = node.initializer();
    Qualified base = specifiers.inferred() ? inferred(specifiers, node) : specifiers.type();
    Declared declared = unit.declarators.named(base, node.declarator());
    var attributes = specifiers.attributes().and(unit.specifiers.attributes(node.attribute()));
    StorageClass storage = specifiers.storage();
    boolean isFunction = declared.type().type() instanceof FunctionType;
    if (unit.scopes.atFileScope() && !declared.lengths().isEmpty()) {
      throw reject(declared, "is at file scope, so its array sizes must be constants");
    }
    if (initializer != null && (isFunction || storage == StorageClass.TYPEDEF)) {
      throw reject(declared, "is not an object, so it cannot be initialised");
    }
    Stmt rest = Stmt.NOTHING;
    if (storage == StorageClass.TYPEDEF) {
      typedef(declared, attributes.alignment());
    } else if (isFunction) {
      unit.functions.declare(specifiers, declared);
    } else if (unit.scopes.atFileScope() || storage == StorageClass.EXTERN) {
      linkedObject(declared, storage, initializer);
    } else if (declared.type().type().hasVariableSize()) {
      rest = variableLengthArray(declared, storage, initializer);
    } else {
      rest = localObject(declared, storage, initializer);
    }
    return new Stmt.Group(List.of(declared.computeLengths(), rest));
  }

  private Qualified inferred(Specifiers specifiers, InitDeclaratorContext node) {
    InitializerContext initializer = node.initializer();
    if (initializer == null || initializer.braced() != null) {
      throw new Rejection(at(node), "'__auto_type' needs an expression as its initialiser");
    }
    Expr value = unit.expressions.initialValue(initializer);
    return specifiers.type().with(Places.read(value, at(node)).type());
  }

  private void typedef(Declared declared, int alignment) {
    Qualified type = alignment == 0 ? declared.type() : declared.type().alignedTo(alignment);
    if (type.type() instanceof StructType struct) {
      struct.offerName(declared.name());
    }
    if (!(unit.scopes.findHere(declared.name()) instanceof Binding.Typedef earlier
        && Compatibility.compatible(earlier.type(), type))) {
      Location at = declared.location();
      unit.scopes.declare(declared.name(), new Binding.Typedef(type, at), at);
    }
  }

  private void linkedObject(
      Declared declared, StorageClass storage, @Nullable InitializerContext initializer) {
    Location at = declared.location();
    if (storage == StorageClass.AUTOMATIC) {
      throw reject(declared, "is at file scope, so it cannot be 'auto' or 'register'");
    }
    if (!unit.scopes.atFileScope()
        && (initializer != null || declared.type().type().hasVariableSize())) {
      throw reject(declared, "is 'extern', so it can have no initialiser or variable size here");
    }
    Entity entity = unit.entities.declareLinked(declared.name(), declared.type(), storage, at);
    if (initializer != null) {
      if (entity.strength() == Entity.Strength.DEFINED) {
        throw Scopes.redefinition(declared.name(), at, entity.location());
      }
      entity.define(Entity.Strength.DEFINED, at);
      new Initialization(unit, entity, initializer).ofStatic();
    } else if (storage != StorageClass.EXTERN) {
      entity.define(Entity.Strength.TENTATIVE, at);
    }
  }

  private Stmt localObject(
      Declared declared, StorageClass storage, @Nullable InitializerContext initializer) {
    Location at = declared.location();
    CType type = declared.type().type();
    if (!type.isComplete() && (initializer == null || !(type instanceof ArrayType))) {
      throw reject(declared, "has incomplete type " + type.quoted());
    }
    var entity = new Entity(declared.name(), declared.type(), Entity.Storage.AUTOMATIC, at);
    unit.scopes.declare(declared.name(), new Binding.Named(entity), at);
    if (storage == StorageClass.STATIC) {
      unit.entities.makeStatic(entity, Entity.Storage.INTERNAL);
    }
    if (initializer == null) {
      return Stmt.NOTHING;
    }
    var initialization = new Initialization(unit, entity, initializer);
    if (storage == StorageClass.STATIC) {
      initialization.ofStatic();
      return Stmt.NOTHING;
    }
    return initialization.ofAutomatic();
  }

  private Stmt variableLengthArray(
      Declared declared, StorageClass storage, @Nullable InitializerContext initializer) {
    if (storage == StorageClass.STATIC || initializer != null) {
      throw reject(declared, "has a variable size, so it cannot be static or initialised");
    }
    Location at = declared.location();
    var type = new PointerType(declared.type());
    var pointer = new Entity(declared.name(), type.unqualified(), Entity.Storage.AUTOMATIC, at);
    var binding = new Binding.Indirect(declared.type(), new Expr.Load(pointer.place(at)), at);
    Expr size = Pointers.sizeOf(declared.type().type(), at);
    unit.scopes.declare(declared.name(), binding, at);
    Expr memory =
        new Expr.Binary(type, Opcode.ALLOCATE, size, new Expr.Literal(size.type(), 1), false, at);
    return new Stmt.Evaluate(new Expr.Assign(pointer.place(at), memory, at));
  }

  private static Rejection reject(Declared declared, String reason) {
    return new Rejection(declared.location(), "'" + declared.name() + "' " + reason);
  }
}
