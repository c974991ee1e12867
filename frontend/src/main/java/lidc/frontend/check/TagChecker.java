package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.frontend.syntax.CParser.EnumSpecifierContext;
import lidc.frontend.syntax.CParser.EnumeratorContext;
import lidc.frontend.syntax.CParser.EnumeratorsContext;
import lidc.frontend.syntax.CParser.NameContext;
import lidc.frontend.syntax.CParser.StructSpecifierContext;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.CType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.StructType;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Checks the definitions and uses of structs, unions and enumerations. */
final class TagChecker {
  private static final List<IntegerType> ENUM_TYPES =
      List.of(
          IntegerType.UNSIGNED_CHAR,
          IntegerType.SIGNED_CHAR,
          IntegerType.UNSIGNED_SHORT,
          IntegerType.SHORT,
          IntegerType.UNSIGNED,
          IntegerType.INT,
          IntegerType.UNSIGNED_LONG,
          IntegerType.LONG);

  private final UnitChecker unit;
  private final Set<StructType> broken = new HashSet<>();

  TagChecker(UnitChecker unit) {
    this.unit = unit;
  }

  /** Whether an error in a type's definition has cost it a member. */
  boolean isBroken(CType type) {
    return type instanceof StructType struct && broken.contains(struct);
  }

  /** Declares the tag of {@code struct s;} anew, hiding that of an outer scope. */
  void forwardDeclare(StructSpecifierContext node) {
    String tag = node.name().getText();
    if (unit.scopes.findTagHere(tag) == null) {
      newStruct(node, tag);
    }
  }

  StructType struct(StructSpecifierContext node) {
    String keyword = node.getStart().getText();
    String tag = node.name() == null ? "" : node.name().getText();
    Scopes.Tag known = lookUp(keyword, node.name(), node.members() != null);
    StructType type = known == null ? newStruct(node, tag) : (StructType) known.type();
    if (node.members() != null) {
      bind(node.name(), new Scopes.Tag(keyword, type, true, at(node)));
      if (!new MemberChecker(unit, type, node).checkAll()) {
        broken.add(type);
      }
    }
    return type;
  }

  IntegerType enumeration(EnumSpecifierContext node) {
    EnumeratorsContext list = node.enumerators();
    Scopes.Tag known = lookUp("enum", node.name(), list != null);
    if (list == null) {
      return known == null ? IntegerType.UNSIGNED : (IntegerType) known.type();
    }
    var values = new ArrayList<BigInteger>();
    BigInteger next = BigInteger.ZERO;
    for (EnumeratorContext enumerator : list.enumerator()) {
      BigInteger value =
          enumerator.conditional() == null
              ? next
              : unit.attempt(
                  () -> unit.expressions.integerConstant(enumerator.conditional(), "an enumerator"),
                  next);
      unit.succeeds(() -> declare(enumerator, value));
      values.add(value);
      next = value.add(BigInteger.ONE);
    }
    boolean packed =
        unit.specifiers.attributes(node.attribute()).packed()
            || unit.specifiers.attributes(list.attribute()).packed();
    IntegerType type = holding(values, packed ? 1 : Integer.BYTES, at(node));
    for (int i = 0; i < values.size(); i++) {
      if (!IntegerType.INT.holds(values.get(i))) {
        NameContext name = list.enumerator(i).name();
        var value = new Expr.Literal(type, values.get(i).longValue());
        unit.scopes.bind(name.getText(), new Binding.Enumerator(value, at(name)));
      }
    }
    bind(node.name(), new Scopes.Tag("enum", type, true, at(node)));
    return type;
  }

  private void declare(EnumeratorContext node, BigInteger value) {
    IntegerType type =
        IntegerType.INT.holds(value)
            ? IntegerType.INT
            : holding(List.of(value), Integer.BYTES, at(node));
    var binding = new Binding.Enumerator(new Expr.Literal(type, value.longValue()), at(node));
    unit.scopes.declare(node.name().getText(), binding, at(node));
  }

  private static IntegerType holding(List<BigInteger> values, int leastBytes, Location at) {
    return ENUM_TYPES.stream()
        .filter(type -> type.size() >= leastBytes && values.stream().allMatch(type::holds))
        .findFirst()
        .orElseThrow(() -> new Rejection(at, "no integer type holds this enumeration's values"));
  }

  private StructType newStruct(StructSpecifierContext node, String tag) {
    String keyword = node.getStart().getText();
    var type = new StructType(keyword.equals("union"), tag);
    bind(node.name(), new Scopes.Tag(keyword, type, false, at(node)));
    return type;
  }

  private void bind(@Nullable NameContext name, Scopes.Tag tag) {
    if (name != null) {
      unit.scopes.bindTag(name.getText(), tag);
    }
  }

  /** The tag that a use refers to, or that a definition completes. */
  private Scopes.@Nullable Tag lookUp(String keyword, @Nullable NameContext name, boolean defines) {
    if (name == null) {
      return null;
    }
    String text = name.getText();
    Scopes.Tag tag = defines ? unit.scopes.findTagHere(text) : unit.scopes.findTag(text);
    if (tag != null && !tag.keyword().equals(keyword)) {
      throw new Rejection(
          Diagnostic.error(at(name), "'" + keyword + " " + text + "' is the wrong kind of tag")
              .withNote(tag.location(), "it was declared as '" + tag.keyword() + " " + text + "'"));
    }
    if (tag != null && defines && tag.defined()) {
      throw Scopes.redefinition(keyword + " " + text, at(name), tag.location());
    }
    return tag;
  }
}
