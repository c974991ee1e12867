package lidc.frontend.check;

import static java.util.Objects.requireNonNull;
import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.syntax.CParser.BracedContext;
import lidc.frontend.syntax.CParser.DesignatorContext;
import lidc.frontend.syntax.CParser.ElementContext;
import lidc.frontend.syntax.CParser.InitializerContext;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.BitField;
import lidc.frontend.type.CType;
import lidc.frontend.type.StructType;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Flattens one initialiser to a list of writes into an object that starts as zero. A later write
 * overrides an earlier one.
 */
final class InitializerChecker {
  private static final int WRITES = 4_000_000;

  /** Gives a part a converted value; without one, sets an aggregate to zero again. */
  record Write(Subobject target, @Nullable Expr value, Location location) {}

  /** An aggregate that is being filled, and the index of its next part. */
  private static final class Level {
    final Subobject aggregate;
    long index;

    Level(Subobject aggregate) {
      this.aggregate = aggregate;
    }

    boolean isFull() {
      return index >= aggregate.childCount();
    }

    boolean isUnion() {
      return aggregate.type() instanceof StructType struct && struct.isUnion();
    }

    void advance() {
      index = isUnion() ? Long.MAX_VALUE : index + 1;
    }
  }

  /** A range designator: the last element is written first, and then copied to those before. */
  private record Repeat(long copies, long stride) {}

  private final UnitChecker unit;
  private final List<Write> writes = new ArrayList<>();
  private final Map<Subobject, Long> activeMembers = new HashMap<>();
  private long end;

  InitializerChecker(UnitChecker unit) {
    this.unit = unit;
  }

  List<Write> writes() {
    return writes;
  }

  /** The offset after the last byte that is written. */
  long end() {
    return end;
  }

  /** Initialises a whole object, and returns how many elements were given if it is an array. */
  long initialize(Subobject target, InitializerContext node) {
    if (node.braced() != null) {
      return braced(target, node.braced());
    }
    Expr value = unit.expressions.initialValue(node);
    if (target.type() instanceof ArrayType && !takesWhole(target, value)) {
      throw new Rejection(
          at(node), "an array of type " + target.type().quoted() + " needs a list in braces");
    }
    return put(target, value, at(node));
  }

  long braced(Subobject target, BracedContext node) {
    List<ElementContext> elements = node.element();
    if (unit.tags.isBroken(target.type())) {
      throw Rejection.silent();
    }
    if (!target.type().isAggregate()) {
      scalar(target, elements, at(node));
      return 0;
    }
    clear(target, at(node));
    var root = new Level(target);
    Deque<Level> path = new ArrayDeque<>(List.of(root));
    long count = 0;
    for (ElementContext element : elements) {
      List<Repeat> repeats = designate(path, element.designator());
      InitializerContext inner = element.initializer();
      Expr value = inner.braced() == null ? unit.expressions.initialValue(inner) : null;
      if (value != null
          && elements.size() == 1
          && element.getChildCount() == 1
          && target.type() instanceof ArrayType
          && takesWhole(target, value)) {
        return put(target, value, at(inner));
      }
      int first = writes.size();
      Subobject part = next(path, value, at(inner));
      if (part == null) {
        warnOfExcess(target, at(element));
        continue;
      }
      if (value == null) {
        braced(part, inner.braced());
      } else {
        put(part, value, at(inner));
      }
      repeats.forEach(repeat -> repeat(first, repeat, at(element)));
      count = Math.max(count, root.index + 1);
      path.element().advance();
    }
    return count;
  }

  private void scalar(Subobject target, List<ElementContext> elements, Location at) {
    if (elements.isEmpty()) {
      put(target, Fold.integer(false), at);
      return;
    }
    if (elements.get(0).designator(0) != null) {
      throw new Rejection(at, target.type().quoted() + " has no parts to designate");
    }
    initialize(target, elements.get(0).initializer());
    if (elements.size() > 1) {
      warnOfExcess(target, at(elements.get(1)));
    }
  }

  private void warnOfExcess(Subobject target, Location at) {
    unit.diagnostics.warning(at, "excess element in the initialiser of " + target.type().quoted());
  }

  /** The part that the next element goes to, entering aggregates whose braces are left out. */
  private @Nullable Subobject next(Deque<Level> path, @Nullable Expr value, Location at) {
    while (true) {
      Level level = path.element();
      if (level.isFull()) {
        if (path.size() == 1) {
          return null;
        }
        path.pop();
        path.element().advance();
        continue;
      }
      Subobject part = enter(level, at);
      if (value == null || takesWhole(part, value)) {
        return part;
      }
      if (unit.tags.isBroken(part.type())) {
        throw Rejection.silent();
      }
      if (part.type().size() == 0 && level.aggregate.type() instanceof ArrayType) {
        throw new Rejection(at, "an element of type " + part.type().quoted() + " holds no value");
      }
      path.push(new Level(part));
    }
  }

  /** The current part of a level. Changing the member of a union forgets the one before. */
  private Subobject enter(Level level, Location at) {
    if (level.isUnion()) {
      Long before = activeMembers.put(level.aggregate, level.index);
      if (before != null && before != level.index) {
        clear(level.aggregate, at);
      }
    }
    Subobject part = level.aggregate.child(level.index);
    if (part.end() > CType.LARGEST) {
      throw DeclaratorChecker.tooLarge("this array", at);
    }
    return part;
  }

  private List<Repeat> designate(Deque<Level> path, List<DesignatorContext> designators) {
    if (designators.isEmpty()) {
      return List.of();
    }
    while (path.size() > 1) {
      path.pop();
    }
    var repeats = new ArrayList<Repeat>();
    for (DesignatorContext designator : designators) {
      if (!designator.equals(designators.get(0))) {
        path.push(new Level(enter(path.element(), at(designator))));
      }
      if (designator.name() == null) {
        repeats.add(designateElements(path.element(), designator));
      } else {
        designateMember(path, designator.name().getText(), at(designator));
      }
    }
    return repeats;
  }

  private void designateMember(Deque<Level> path, String name, Location at) {
    Level level = path.element();
    StructType struct = Places.holder(level.aggregate.type(), name, at);
    level.index = struct.indexOf(name);
    if (struct.members().get(struct.indexOf(name)).name().isEmpty()) {
      path.push(new Level(enter(level, at)));
      designateMember(path, name, at);
    }
  }

  private Repeat designateElements(Level level, DesignatorContext node) {
    CType type = level.aggregate.type();
    if (!(type instanceof ArrayType array)) {
      throw new Rejection(at(node), type.quoted() + " is not an array, so it has no elements");
    }
    BigInteger low = unit.expressions.integerConstant(node.low, "an index");
    BigInteger high =
        node.high == null ? low : unit.expressions.integerConstant(node.high, "an index");
    if (low.compareTo(high) > 0) {
      throw new Rejection(at(node), "the range from " + low + " to " + high + " is empty");
    }
    long count = Math.min(level.aggregate.childCount(), CType.LARGEST);
    if (low.signum() < 0 || high.compareTo(BigInteger.valueOf(count)) >= 0) {
      throw new Rejection(
          at(node), "index " + (low.signum() < 0 ? low : high) + " is outside " + type.quoted());
    }
    level.index = high.longValue();
    return new Repeat(level.index - low.longValue(), array.element().size());
  }

  private void repeat(int first, Repeat repeat, Location at) {
    int last = writes.size();
    if (repeat.copies() == 0 || first == last) {
      return;
    }
    for (int i = first; i < last; i++) {
      Write write = writes.get(i);
      Expr value = write.value();
      if (value != null && !ImageBuilder.isComputable(write)) {
        writes.set(i, new Write(write.target(), Fold.shared(value), write.location()));
      }
    }
    for (long copy = 1; copy <= repeat.copies(); copy++) {
      for (int i = first; i < last; i++) {
        Write write = writes.get(i);
        add(new Write(write.target().moved(-copy * repeat.stride()), write.value(), at));
      }
    }
  }

  /** Whether an expression initialises all of a part, rather than the part's first scalar. */
  private boolean takesWhole(Subobject part, Expr value) {
    if (part.type() instanceof ArrayType array) {
      Text text = unit.entities.textOf(value);
      return text != null && array.element().irType().equals(text.element().irType());
    }
    return !part.type().isAggregate() || part.type().equals(value.type());
  }

  /** Writes a whole part, and returns the number of elements if the value is a string. */
  private long put(Subobject target, Expr value, Location at) {
    if (target.type() instanceof ArrayType) {
      return string(target, requireNonNull(unit.entities.textOf(value)), at);
    }
    Expr converted =
        unit.conversions.assign(
            unit.entities.valueOf(value, at), target.type(), "the initial value", at);
    BitField field = target.bitField();
    add(
        new Write(
            target,
            field == null ? converted : Conversions.convert(converted, field.type(), at),
            at));
    return 0;
  }

  private long string(Subobject target, Text text, Location at) {
    if (text.length() > target.childCount()) {
      unit.diagnostics.warning(at, "this string is too long for " + target.type().quoted());
    }
    clear(target, at);
    long count = Math.min(text.length() + 1L, target.childCount());
    for (int i = 0; i < count; i++) {
      Subobject part = target.child(i);
      int code = i < text.length() ? text.units().get(i) : 0;
      add(new Write(part, new Expr.Literal(part.type(), code), at));
    }
    return count;
  }

  /** Forgets what earlier elements wrote to an aggregate, if they may have. */
  private void clear(Subobject target, Location at) {
    if (target.offset() < end) {
      add(new Write(target, null, at));
    }
  }

  private void add(Write write) {
    if (writes.size() >= WRITES) {
      throw new Rejection(
          write.location(),
          "this initialiser exceeds the limit of " + WRITES + " values; fill it with a loop");
    }
    writes.add(write);
    end = Math.max(end, write.target().end());
  }
}
