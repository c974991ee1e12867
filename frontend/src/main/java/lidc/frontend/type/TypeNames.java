package lidc.frontend.type;

import java.util.Locale;
import java.util.StringJoiner;

/** Spells a type as a cast would. */
final class TypeNames {
  /** Parameter lists inside this many others are abbreviated. */
  private static final int PARAMETER_DEPTH = 2;

  private TypeNames() {}

  static String of(Qualified type) {
    return spell(type, "", PARAMETER_DEPTH);
  }

  private static String spell(Qualified qualified, String declarator, int depth) {
    CType type = qualified.type();
    String qualifiers =
        (qualified.isConst() ? "const " : "") + (qualified.isVolatile() ? "volatile " : "");
    if (type instanceof PointerType pointer) {
      return spell(pointer.target(), ("*" + qualifiers + declarator).strip(), depth);
    }
    String inner = declarator.startsWith("*") ? "(" + declarator + ")" : declarator;
    if (type instanceof ArrayType array) {
      String count =
          array.count() >= 0 ? Long.toString(array.count()) : array.isComplete() ? "*" : "";
      return spell(qualified.with(array.element()), inner + "[" + count + "]", depth);
    }
    if (type instanceof FunctionType function) {
      String list = depth == 0 ? "..." : parameters(function, depth - 1);
      return spell(function.result().unqualified(), inner + "(" + list + ")", depth);
    }
    String space = declarator.isEmpty() || declarator.startsWith("[") ? "" : " ";
    return qualifiers + baseName(type) + space + declarator;
  }

  private static String parameters(FunctionType function, int depth) {
    var list = new StringJoiner(", ").setEmptyValue(function.prototyped() ? "void" : "");
    function.parameters().forEach(type -> list.add(spell(type.unqualified(), "", depth)));
    if (function.variadic()) {
      list.add("...");
    }
    return list.toString();
  }

  private static String baseName(CType type) {
    if (type instanceof IntegerType integer) {
      return integer.name();
    }
    if (type instanceof StructType struct) {
      return struct.name();
    }
    return type.toString().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
