package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import lidc.frontend.syntax.CParser.MemberContext;
import lidc.frontend.syntax.CParser.MemberDeclaratorContext;
import lidc.frontend.syntax.CParser.MembersContext;
import lidc.frontend.syntax.CParser.SpecifiersContext;
import lidc.frontend.syntax.CParser.StaticAssertionContext;
import lidc.frontend.syntax.CParser.StructSpecifierContext;
import lidc.frontend.syntax.CParser.TypeSpecifierContext;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.StructLayout;
import lidc.frontend.type.StructType;
import lidc.ir.source.Location;
import org.antlr.v4.runtime.tree.ParseTree;
import org.jspecify.annotations.Nullable;

/** Checks the members of one struct or union, and completes the type even if some are wrong. */
final class MemberChecker {
  private final UnitChecker unit;
  private final StructType struct;
  private final MembersContext members;
  private final StructLayout layout;
  private @Nullable Location flexibleArray;
  private boolean whole = true;

  MemberChecker(UnitChecker unit, StructType struct, StructSpecifierContext node) {
    this.unit = unit;
    this.struct = struct;
    members = node.members();
    var attributes = new ArrayList<>(node.attribute());
    attributes.addAll(members.attribute());
    layout =
        new StructLayout(
            struct,
            unit.attempt(
                () -> unit.specifiers.attributes(attributes), StructLayout.Attributes.NONE),
            unit.pragmas.packingAt(members));
  }

  /** Returns whether all members were right. */
  boolean checkAll() {
    for (ParseTree child : members.children) {
      if (child instanceof MemberContext member) {
        guarded(() -> declaration(member));
      } else if (child instanceof StaticAssertionContext assertion) {
        unit.declarations.staticAssertion(assertion);
      }
    }
    layout.finish();
    if (struct.size() > CType.LARGEST) {
      throw DeclaratorChecker.tooLarge(struct.quoted(), at(members));
    }
    return whole;
  }

  private void guarded(Runnable work) {
    if (!unit.succeeds(work)) {
      whole = false;
    }
  }

  private void declaration(MemberContext node) {
    Specifiers specifiers = unit.specifiers.checkPlain(node.specifiers());
    List<MemberDeclaratorContext> declarators = node.memberDeclarator();
    if (declarators.isEmpty() && isAnonymous(node.specifiers())) {
      var inner = (StructType) specifiers.type().type();
      inner.memberNames().forEach(name -> admit(name, at(node)));
      layout.addMember("", specifiers.type(), specifiers.attributes());
      whole &= !unit.tags.isBroken(inner);
    }
    declarators.forEach(declarator -> guarded(() -> member(specifiers, declarator)));
  }

  private static boolean isAnonymous(SpecifiersContext node) {
    TypeSpecifierContext first = node.types() == null ? null : node.types().typeSpecifier(0);
    return first != null
        && first.structSpecifier() != null
        && first.structSpecifier().name() == null;
  }

  private void member(Specifiers specifiers, MemberDeclaratorContext node) {
    Declared member =
        node.declarator() == null
            ? new Declared("", specifiers.type(), at(node), List.of(), null)
            : unit.declarators.named(specifiers.type(), node.declarator());
    var attributes = specifiers.attributes().and(unit.specifiers.attributes(node.attribute()));
    CType type = member.type().type();
    String name = "member '" + member.name() + "'";
    Location at = member.location();
    admit(member.name(), at);
    if (node.conditional() != null) {
      layout.addBitField(member.name(), member.type(), width(member, node), attributes);
      return;
    }
    if (type.hasVariableSize() || !member.lengths().isEmpty()) {
      throw new Rejection(at, name + " has a variable size; use a constant size or a pointer");
    }
    if (type instanceof FunctionType) {
      throw new Rejection(at, name + " is declared as a function; use a pointer to one");
    }
    if (!type.isComplete()) {
      if (!(type instanceof ArrayType) || struct.isUnion()) {
        throw new Rejection(at, name + " has incomplete type " + type.quoted());
      }
      flexibleArray = at;
    }
    layout.addMember(member.name(), member.type(), attributes);
  }

  private void admit(String name, Location at) {
    if (flexibleArray != null) {
      throw new Rejection(flexibleArray, "a flexible array member must be the last member");
    }
    if (struct.indexOf(name) >= 0) {
      throw new Rejection(at, "duplicate member '" + name + "'");
    }
  }

  private int width(Declared member, MemberDeclaratorContext node) {
    if (!(member.type().type() instanceof IntegerType type)) {
      throw new Rejection(
          member.location(), "a bit-field must be an integer, not " + member.type().quoted());
    }
    BigInteger width = unit.expressions.integerConstant(node.conditional(), "a bit-field's width");
    int least = member.name().isEmpty() ? 0 : 1;
    if (width.compareTo(BigInteger.valueOf(least)) < 0
        || width.compareTo(BigInteger.valueOf(type.width())) > 0) {
      throw new Rejection(
          at(node.conditional()),
          "a bit-field of type " + type.quoted() + " has 1 to " + type.width() + " bits");
    }
    return width.intValue();
  }
}
