package lidc.frontend.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.Compatibility;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** The functions and static objects of a unit. Merges the declarations of those with linkage. */
final class Entities {
  private static final String BUILTIN = "__builtin_";

  private final Scopes scopes;
  private final LibraryPrototypes library;
  private final Diagnostics diagnostics;
  private final List<Entity> all = new ArrayList<>();
  private final Map<String, Entity> linked = new HashMap<>();
  private final Set<Entity> implicit = new HashSet<>();
  private final Map<Text, Entity> strings = new HashMap<>();
  private final Map<Entity, Text> texts = new HashMap<>();
  private final Map<Entity, Expr.Literal> constants = new HashMap<>();

  Entities(Scopes scopes, LibraryPrototypes library, Diagnostics diagnostics) {
    this.scopes = scopes;
    this.library = library;
    this.diagnostics = diagnostics;
  }

  /** Gives an object without linkage a life as long as the run. */
  void makeStatic(Entity entity, Entity.Storage storage) {
    entity.setStorage(storage);
    entity.define(Entity.Strength.DEFINED, entity.location());
    all.add(entity);
  }

  /** The array that a string literal stands for. Equal literals share one. */
  Entity string(Text text, Location at) {
    Entity entity = strings.get(text);
    if (entity == null) {
      Qualified type = text.type().unqualified().plus(true, false);
      entity = new Entity("string." + strings.size(), type, Entity.Storage.LITERAL, at);
      entity.setImage(text.image());
      makeStatic(entity, Entity.Storage.LITERAL);
      strings.put(text, entity);
      texts.put(entity, text);
    }
    return entity;
  }

  /** The characters of an expression, if it is a string literal. */
  @Nullable Text textOf(Expr expression) {
    return expression.type() instanceof ArrayType ? texts.get(Places.entityOf(expression)) : null;
  }

  /** Notes that a {@code const} scalar has a value that is known now. */
  void setConstant(Entity entity, Expr.Literal value) {
    constants.put(entity, value);
  }

  /** An expression's value, with a {@code const} scalar of known value replaced by that. */
  Expr valueOf(Expr expression, Location at) {
    Entity entity = Places.entityOf(expression);
    Expr.Literal known = constants.get(entity);
    return known != null && known.type().equals(expression.type())
        ? known
        : Places.read(expression, at);
  }

  /** Declares a function, or an object at file scope or {@code extern}, in the current scope. */
  Entity declareLinked(String name, Qualified type, StorageClass storage, Location at) {
    Entity entity = linked.get(name);
    if (entity == null) {
      boolean internal = storage == StorageClass.STATIC;
      entity = addLinked(name, type, internal, at);
    } else {
      redeclare(entity, type, storage, at);
    }
    var binding = new Binding.Named(entity);
    if (!binding.equals(scopes.findHere(name))) {
      scopes.declare(name, binding, at);
    }
    return entity;
  }

  /** Declares a function that is called without a declaration in scope. */
  Entity declareImplicitly(String name, Location at) {
    FunctionType type = library.find(name);
    String linkedName = name;
    if (!name.startsWith(BUILTIN)) {
      String hint = type == null ? scopes.hint(name, false) : "";
      diagnostics.warning(at, "implicit declaration of function '" + name + "'" + hint);
    } else if (type == null) {
      linkedName = name.substring(BUILTIN.length());
      type = library.find(linkedName);
      if (type == null) {
        throw new Rejection(at, "'" + name + "' is not supported; write it in standard C");
      }
    }
    Entity entity = linked.get(linkedName);
    if (entity == null) {
      CType assumed = type == null ? FunctionType.withoutPrototype(IntegerType.INT) : type;
      entity = addLinked(linkedName, assumed.unqualified(), false, at);
      implicit.add(entity);
    }
    scopes.bindInFile(name, new Binding.Named(entity));
    return entity;
  }

  /** Completes the tentative definitions, and gives all entities. */
  List<Entity> finish() {
    for (Entity entity : all) {
      CType type = entity.type().type();
      if (entity.strength() != Entity.Strength.TENTATIVE
          || entity.isFunction()
          || type.isComplete()) {
        continue;
      }
      if (type instanceof ArrayType array) {
        diagnostics.warning(
            entity.location(), "array '" + entity.name() + "' is assumed to have one element");
        entity.setType(entity.type().with(new ArrayType(array.element(), 1)));
      } else {
        diagnostics.error(
            entity.location(), "'" + entity.name() + "' has incomplete type " + type.quoted());
      }
    }
    return List.copyOf(all);
  }

  private Entity addLinked(String name, Qualified type, boolean internal, Location at) {
    var entity =
        new Entity(name, type, internal ? Entity.Storage.INTERNAL : Entity.Storage.EXTERNAL, at);
    linked.put(name, entity);
    all.add(entity);
    return entity;
  }

  private void redeclare(Entity entity, Qualified type, StorageClass storage, Location at) {
    String name = "'" + entity.name() + "'";
    boolean wasImplicit = implicit.remove(entity);
    if (wasImplicit
        && type.type() instanceof FunctionType function
        && (function.result().isVoid() || library.find(entity.name()) != null)) {
      entity.setType(type);
    }
    if (!Compatibility.compatible(entity.type(), type)) {
      throw new Rejection(
          Diagnostic.error(at, "conflicting types for " + name + "; have " + type.quoted())
              .withNote(
                  entity.location(),
                  (wasImplicit ? "this call implicitly declared it as " : "it was declared as ")
                      + entity.type().quoted()));
    }
    boolean internal = entity.storage() == Entity.Storage.INTERNAL;
    if (storage == StorageClass.STATIC
        ? !internal
        : internal && storage == StorageClass.NONE && !entity.isFunction()) {
      String order = internal ? "with 'static', and now without" : "without 'static', and now with";
      throw new Rejection(
          Diagnostic.error(at, name + " was declared " + order + " it")
              .withNote(entity.location(), "the previous declaration is here"));
    }
    entity.setType(type.with(Compatibility.composite(entity.type().type(), type.type())));
  }
}
