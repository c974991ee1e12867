package lidc.frontend.emit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.tree.Body;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Image;
import lidc.frontend.tree.TranslationUnit;
import lidc.frontend.type.CType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.Shapes;
import lidc.frontend.type.VoidType;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/**
 * Builds the program: what the user's files define, and whatever that refers to. A symbol is made
 * when it is first named, and filled in later, so the depth of the call graph costs no stack.
 */
public final class ProgramEmitter {
  private final Linker linker;
  private final Map<Entity, Symbol> symbols = new HashMap<>();
  private final Deque<Entity> unfilled = new ArrayDeque<>();
  private final List<Entity> order = new ArrayList<>();
  private final Map<String, Function> byteFunctions = new LinkedHashMap<>();

  private ProgramEmitter(Linker linker) {
    this.linker = linker;
  }

  public static Program emit(List<TranslationUnit> units, Diagnostics diagnostics) {
    var emitter = new ProgramEmitter(new Linker(units, diagnostics));
    for (TranslationUnit unit : units) {
      emitter.order.addAll(unit.entities());
      unit.entities().stream().filter(entity -> isRoot(entity, unit)).forEach(emitter::symbol);
    }
    diagnostics.stopIfErrors();
    while (!emitter.unfilled.isEmpty()) {
      emitter.fill(emitter.unfilled.remove());
    }
    diagnostics.stopIfErrors();
    return emitter.program();
  }

  /** Whether an entity belongs to the program even if nothing uses it. */
  private static boolean isRoot(Entity entity, TranslationUnit unit) {
    if (entity.strength() == Entity.Strength.DECLARED
        || entity.storage() == Entity.Storage.LITERAL
        || Linker.isLibrary(entity)) {
      return false;
    }
    return entity.location().file().equals(unit.file()) || isVisible(entity);
  }

  private static boolean isVisible(Entity entity) {
    return entity.storage() == Entity.Storage.EXTERNAL
        && !(entity.isFunction() && entity.strength() == Entity.Strength.TENTATIVE);
  }

  Symbol symbol(Entity named) {
    Entity entity = linker.resolve(named);
    if (!entity.equals(named)) {
      linker.checkAgreement(named);
    }
    Symbol symbol = symbols.get(entity);
    if (symbol == null) {
      symbol = entity.isFunction() ? function(entity) : variable(entity);
      symbols.put(entity, symbol);
      unfilled.add(entity);
    }
    return symbol;
  }

  /** The declared-only {@code memcpy} or {@code memset}, whatever the user calls by those names. */
  Function byteFunction(String name, CType second) {
    return byteFunctions.computeIfAbsent(
        name,
        unused -> {
          CType bytes = VoidType.VOID.pointer();
          List<CType> parameters = List.of(bytes, second, IntegerType.UNSIGNED_LONG);
          var type = new FunctionType(bytes, parameters, false, true);
          return function(
              new Entity(name, type.unqualified(), Entity.Storage.EXTERNAL, Location.NONE));
        });
  }

  private static Function function(Entity entity) {
    Body body = entity.body();
    FunctionType type = body == null ? (FunctionType) entity.type().type() : body.type();
    CType result = type.result();
    Location at = entity.location();
    var function =
        new Function(entity.name(), result.isAggregate() ? Type.VOID : result.irType(), at);
    if (result.isAggregate()) {
      function.addParameter(Function.RESULT_PARAMETER, Type.POINTER, Shapes.ofObject(result), at);
    }
    for (int i = 0; i < type.parameters().size(); i++) {
      CType passed = type.parameters().get(i);
      Body.Formal formal =
          body == null
              ? new Body.Formal("p" + i, Shapes.ofParameter(passed), at)
              : body.formals().get(i);
      function.addParameter(formal.name(), passed.irType(), formal.shape(), formal.location());
    }
    if (isVisible(entity)) {
      function.add(Function.Trait.VISIBLE);
    }
    if (type.variadic() || (body == null && !type.prototyped())) {
      function.add(Function.Trait.VARIADIC);
    }
    if (result.isSigned()) {
      function.add(Function.Trait.SIGNED_RESULT);
    }
    if (body != null && Linker.isLibrary(entity)) {
      function.add(Function.Trait.LIBRARY);
    }
    return function;
  }

  private static Variable variable(Entity entity) {
    boolean defined = entity.strength() != Entity.Strength.DECLARED;
    Shape shape = Shapes.ofObject(entity.type().type());
    if (entity.image().size() > shape.bytes()) {
      shape = new Shape(Shape.Form.SINGLE, Type.VOID, false, (int) entity.image().size(), 1);
    }
    var variable =
        new Variable(
            entity.name(),
            defined ? Variable.Storage.STATIC : Variable.Storage.EXTERNAL,
            shape,
            entity.location());
    if (defined && entity.type().isConst() && !entity.type().isVolatile()) {
      variable.markConstant();
    }
    return variable;
  }

  private void fill(Entity entity) {
    Symbol symbol = symbols.get(entity);
    Body body = entity.body();
    if (symbol instanceof Variable variable) {
      var relocations = new ArrayList<Variable.Relocation>();
      for (Image.Pointer pointer : entity.image().pointers()) {
        relocations.add(
            new Variable.Relocation(pointer.offset(), symbol(pointer.target()), pointer.addend()));
      }
      variable.initialise(entity.image().bytes().array(), relocations);
    } else if (symbol instanceof Function function && body != null) {
      new StatementEmitter(this, function).emitBody(body);
    }
  }

  private Program program() {
    var functions = new ArrayList<Function>();
    var variables = new ArrayList<Variable>();
    for (Entity entity : order) {
      Symbol symbol = symbols.get(entity);
      if (symbol instanceof Function function) {
        functions.add(function);
      } else if (symbol instanceof Variable variable) {
        variables.add(variable);
      }
    }
    functions.addAll(byteFunctions.values());
    return new Program(functions, variables);
  }
}
