package lidc.frontend.check;

import static java.util.stream.Collectors.joining;
import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.syntax.CParser.AttributeContext;
import lidc.frontend.syntax.CParser.ModifierContext;
import lidc.frontend.syntax.CParser.SpecifiersContext;
import lidc.frontend.syntax.CParser.TypeSpecifierContext;
import lidc.frontend.syntax.CParser.TypesContext;
import lidc.frontend.syntax.Trees;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.CType;
import lidc.frontend.type.FloatType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.Qualified;
import lidc.frontend.type.StructLayout;
import lidc.frontend.type.VoidType;
import org.antlr.v4.runtime.Token;

/** Checks declaration specifiers and attributes. */
final class SpecifierChecker {
  static final CType VA_LIST = IntegerType.CHAR.pointer();

  private static final int LARGEST_ALIGNMENT = 1 << 28;

  /** The basic types by their keywords, which are sorted. */
  private static final Map<String, CType> BASIC = new HashMap<>();

  private static final Map<String, String> HEADERS =
      Map.of(
          "u?int(_least|_fast)?(8|16|32|64|ptr|max)_t", "stdint.h",
          "bool", "stdbool.h",
          "size_t|ptrdiff_t", "stddef.h",
          "FILE", "stdio.h");

  static {
    basic(VoidType.VOID, "void");
    basic(IntegerType.BOOL, "_Bool");
    basic(IntegerType.CHAR, "char");
    basic(IntegerType.SIGNED_CHAR, "char signed");
    basic(IntegerType.UNSIGNED_CHAR, "char unsigned");
    basic(IntegerType.SHORT, "short", "int short", "short signed", "int short signed");
    basic(IntegerType.UNSIGNED_SHORT, "short unsigned", "int short unsigned");
    basic(IntegerType.INT, "int", "signed", "int signed", "__auto_type");
    basic(IntegerType.UNSIGNED, "unsigned", "int unsigned");
    basic(IntegerType.LONG, "long", "int long", "long signed", "int long signed");
    basic(IntegerType.UNSIGNED_LONG, "long unsigned", "int long unsigned");
    basic(IntegerType.LONG_LONG, "long long", "int long long");
    basic(IntegerType.LONG_LONG, "long long signed", "int long long signed");
    basic(IntegerType.UNSIGNED_LONG_LONG, "long long unsigned", "int long long unsigned");
    basic(FloatType.FLOAT, "float");
    basic(FloatType.DOUBLE, "double");
    basic(FloatType.LONG_DOUBLE, "double long");
    basic(VA_LIST, "__builtin_va_list");
  }

  private final UnitChecker unit;

  SpecifierChecker(UnitChecker unit) {
    this.unit = unit;
  }

  private static void basic(CType type, String... spellings) {
    for (String spelling : spellings) {
      BASIC.put(spelling, type);
    }
  }

  Specifiers check(SpecifiersContext node) {
    TypesContext types = node.types();
    if (types == null) {
      unit.diagnostics.warning(at(node), "type defaults to 'int'");
    }
    Qualified type = types == null ? IntegerType.INT.unqualified() : type(types);
    StorageClass storage = StorageClass.NONE;
    boolean inline = false;
    var attributes = new ArrayList<AttributeContext>();
    for (ModifierContext modifier : Trees.modifiers(node)) {
      String word = modifier.getStart().getText();
      StorageClass stated = storageClass(word);
      if (stated != StorageClass.NONE) {
        if (storage != StorageClass.NONE) {
          throw new Rejection(at(modifier), "a declaration has at most one storage class");
        }
        storage = stated;
      }
      if (modifier.attribute() != null) {
        attributes.add(modifier.attribute());
      }
      inline |= word.equals("inline");
      type = type.plus(word.equals("const"), word.equals("volatile"));
    }
    boolean inferred = types != null && types.getStart().getText().equals("__auto_type");
    return new Specifiers(type, storage, inline, inferred, attributes(attributes));
  }

  /** Checks specifiers that only name a type. */
  Specifiers checkPlain(SpecifiersContext node) {
    Specifiers specifiers = check(node);
    if (specifiers.storage() != StorageClass.NONE || specifiers.inferred()) {
      throw new Rejection(at(node), "only a type and its qualifiers are allowed here");
    }
    return specifiers;
  }

  StructLayout.Attributes attributes(List<AttributeContext> nodes) {
    StructLayout.Attributes all = StructLayout.Attributes.NONE;
    for (AttributeContext node : nodes) {
      boolean packed = node.PACKED() != null;
      all = all.and(new StructLayout.Attributes(packed, packed ? 0 : alignment(node)));
    }
    return all;
  }

  private int alignment(AttributeContext node) {
    if (node.typeName() != null) {
      return unit.declarators.typeName(node.typeName()).type().alignment();
    }
    BigInteger bytes = unit.expressions.integerConstant(node.conditional(), "an alignment");
    if (bytes.signum() < 0
        || bytes.bitCount() > 1
        || bytes.compareTo(BigInteger.valueOf(LARGEST_ALIGNMENT)) > 0) {
      throw new Rejection(at(node), "alignment " + bytes + " is not a power of two up to 2^28");
    }
    return bytes.intValue();
  }

  private static StorageClass storageClass(String word) {
    return switch (word) {
      case "typedef" -> StorageClass.TYPEDEF;
      case "extern" -> StorageClass.EXTERN;
      case "static" -> StorageClass.STATIC;
      case "auto", "register" -> StorageClass.AUTOMATIC;
      default -> StorageClass.NONE;
    };
  }

  private Qualified type(TypesContext node) {
    Qualified named = node.TYPE_NAME() == null ? null : typedef(node.getStart());
    var words = new ArrayList<String>();
    for (TypeSpecifierContext specifier : node.typeSpecifier()) {
      if (named != null || (specifier.word == null && !words.isEmpty())) {
        throw secondType(node, specifier);
      }
      if (specifier.word == null) {
        named = derived(specifier);
      } else {
        words.add(supported(specifier.word));
      }
    }
    if (named != null) {
      return named;
    }
    CType type = BASIC.get(words.stream().sorted().collect(joining(" ")));
    if (type == null) {
      throw new Rejection(at(node), "'" + String.join(" ", words) + "' is not a type");
    }
    return type.unqualified();
  }

  private static Rejection secondType(TypesContext node, TypeSpecifierContext second) {
    TypeSpecifierContext first = node.typeSpecifier(0);
    if (!first.equals(second) && first.getStop().getText().equals("}")) {
      return new Rejection(
          at(first.getStop()), "expected ';' before '" + second.getStart().getText() + "'");
    }
    return new Rejection(at(second), "a declaration names two types");
  }

  private static String supported(Token word) {
    return switch (word.getText()) {
      case "_Complex" ->
          throw new Rejection(at(word), "'_Complex' is not supported; use a struct of two floats");
      case "__int128" ->
          throw new Rejection(at(word), "'__int128' is not supported; use two 64-bit halves");
      default -> word.getText();
    };
  }

  private Qualified derived(TypeSpecifierContext node) {
    if (node.structSpecifier() != null) {
      return unit.tags.struct(node.structSpecifier()).unqualified();
    }
    if (node.enumSpecifier() != null) {
      return unit.tags.enumeration(node.enumSpecifier()).unqualified();
    }
    if (node.typeName() != null) {
      Declared named = unit.declarators.typeName(node.typeName());
      if (!named.lengths().isEmpty()) {
        throw new Rejection(
            at(node), "a variable-length array in 'typeof' is not supported; use a typedef");
      }
      return named.type();
    }
    Expr operand = unit.expressions.expression(node.expression());
    return operand instanceof Expr.Place place ? place.qualified() : operand.type().unqualified();
  }

  private Qualified typedef(Token token) {
    String name = token.getText();
    Binding binding = unit.scopes.find(name);
    if (binding instanceof Binding.Typedef typedef) {
      return typedef.type();
    }
    if (binding instanceof Binding.Broken) {
      throw Rejection.silent();
    }
    unit.scopes.bindInFile(name, new Binding.Broken(at(token)));
    throw new Rejection(at(token), "unknown type name '" + name + "'" + advice(name));
  }

  private String advice(String name) {
    Scopes.Tag tag = unit.scopes.findTag(name);
    if (tag != null) {
      return "; write '" + tag.keyword() + " " + name + "'";
    }
    return HEADERS.entrySet().stream()
        .filter(entry -> name.matches(entry.getKey()))
        .map(entry -> "; include <" + entry.getValue() + ">")
        .findFirst()
        .orElseGet(() -> unit.scopes.hint(name, true));
  }
}
