package lidc.frontend.emit;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.frontend.preprocess.Preprocessor;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.TranslationUnit;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.StructType;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;

/** Chooses, for each name of external linkage, the one entity that all units mean by it. */
final class Linker {
  private final Map<String, Entity> chosen = new HashMap<>();
  private final Diagnostics diagnostics;

  Linker(List<TranslationUnit> units, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    for (TranslationUnit unit : units) {
      for (Entity entity : unit.entities()) {
        if (entity.storage() == Entity.Storage.EXTERNAL) {
          chosen.merge(entity.name(), entity, this::stronger);
        }
      }
    }
  }

  Entity resolve(Entity entity) {
    return entity.storage() == Entity.Storage.EXTERNAL
        ? requireNonNull(chosen.get(entity.name()))
        : entity;
  }

  static boolean isLibrary(Entity entity) {
    return Preprocessor.isShipped(entity.location());
  }

  /** Checks an entity that its own unit uses or defines against the one that was chosen. */
  void checkAgreement(Entity entity) {
    Entity other = resolve(entity);
    if (!agree(entity.type().type(), other.type().type())) {
      diagnostics.report(
          Diagnostic.error(
                  entity.location(),
                  "conflicting types for '" + entity.name() + "'; have " + entity.type().quoted())
              .withNote(other.location(), "another file declares it as " + other.type().quoted()));
    }
  }

  private Entity stronger(Entity earlier, Entity later) {
    if (earlier.strength() == Entity.Strength.DEFINED && later.strength() == earlier.strength()) {
      diagnostics.report(
          Diagnostic.error(later.location(), "multiple definition of '" + later.name() + "'")
              .withNote(earlier.location(), "first defined here"));
    }
    int order = later.strength().compareTo(earlier.strength());
    if (order == 0) {
      order = Long.compare(detail(later.type().type()), detail(earlier.type().type()));
    }
    return order > 0 ? later : earlier;
  }

  /** Orders equally strong declarations: a prototype, or a larger object, says more. */
  private static long detail(CType type) {
    return type instanceof FunctionType function && !function.prototyped() ? 0 : type.size();
  }

  /** Whether two units' types are held and passed alike. Each unit has its own struct types. */
  private static boolean agree(CType a, CType b) {
    if (a instanceof FunctionType f && b instanceof FunctionType g) {
      if (!f.prototyped() || !g.prototyped()) {
        return (f.result() instanceof StructType) == (g.result() instanceof StructType);
      }
      return agree(f.result(), g.result())
          && f.variadic() == g.variadic()
          && f.parameters().size() == g.parameters().size()
          && IntStream.range(0, f.parameters().size())
              .allMatch(i -> agree(f.parameters().get(i), g.parameters().get(i)));
    }
    if (a instanceof ArrayType p && b instanceof ArrayType q) {
      return agree(p.element(), q.element());
    }
    if (a instanceof StructType && b instanceof StructType) {
      return !a.isComplete() || !b.isComplete() || a.size() == b.size();
    }
    return a.isScalar() ? b.isScalar() && a.irType().equals(b.irType()) : a.isVoid() && b.isVoid();
  }
}
