package lidc.ir.text;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import org.jspecify.annotations.Nullable;

/** Spells and reads types and shapes, and says which types the text leaves out. */
final class TypeSyntax {
  private static final Pattern TYPE =
      Pattern.compile("void|ptr|f32|f64|[iu]([1-9]|[1-5]\\d|6[0-4])");
  private static final Set<Opcode> COMPARISONS =
      EnumSet.of(
          Opcode.EQ,
          Opcode.NE,
          Opcode.SLT,
          Opcode.SLE,
          Opcode.ULT,
          Opcode.ULE,
          Opcode.FEQ,
          Opcode.FLT,
          Opcode.FLE);

  private TypeSyntax() {}

  static boolean isType(String token) {
    return TYPE.matcher(token).matches();
  }

  static Type type(Tokens tokens) {
    if (!isType(tokens.peek(0))) {
      throw tokens.expected("a type");
    }
    String word = tokens.next("a type");
    return switch (word) {
      case "void" -> Type.VOID;
      case "ptr" -> Type.POINTER;
      case "f32" -> Type.F32;
      case "f64" -> Type.F64;
      default -> Type.integer(Integer.parseInt(word.substring(1)));
    };
  }

  static String spell(Type type, boolean signed) {
    return type.isInteger() && !signed ? "u" + type.width() : type.toString();
  }

  static String spell(Shape shape) {
    String element = spell(shape.element(), shape.signed());
    if (shape.elementBytes() != shape.element().bytes()) {
      element += "/" + shape.elementBytes();
    }
    String count = shape.count() == 0 ? "" : "[" + shape.count() + "]";
    return element
        + switch (shape.form()) {
          case SINGLE -> "";
          case ARRAY -> count.isEmpty() ? "[]" : count;
          case POINTER -> "*" + count;
        };
  }

  static Shape shape(Tokens tokens) {
    boolean signed = tokens.peek(0).startsWith("i");
    Type element = type(tokens);
    int bytes = tokens.accept("/") ? (int) tokens.number() : element.bytes();
    boolean pointer = tokens.accept("*");
    if (!pointer && !tokens.peek(0).equals("[")) {
      return new Shape(Shape.Form.SINGLE, element, signed, bytes, 1);
    }
    long count = 0;
    if (tokens.accept("[") && !tokens.accept("]")) {
      count = tokens.number();
      tokens.expect("]");
    }
    return new Shape(
        pointer ? Shape.Form.POINTER : Shape.Form.ARRAY, element, signed, bytes, count);
  }

  /** The result type that is not written after an opcode, because it can be no other. */
  static @Nullable Type impliedResult(Opcode opcode) {
    return switch (opcode) {
      case STORE, WRITE, JUMP, BRANCH, RETURN -> Type.VOID;
      case OFFSET, ALLOCATE, VARARGS -> Type.POINTER;
      default -> COMPARISONS.contains(opcode) ? Type.I1 : null;
    };
  }

  /**
   * The type of a bare literal as that operand, or null if the literal must name its own.
   *
   * @param named the type of the instruction's first operand that is not a literal, if any
   * @param results the types that the function returns
   */
  static @Nullable Type impliedOperand(
      Instruction user, int index, @Nullable Type named, List<Type> results) {
    return switch (user.opcode()) {
      case SELECT, BRANCH -> index == 0 ? Type.I1 : user.type();
      case OFFSET -> index == 0 ? Type.POINTER : Type.I64;
      case LOAD, STORE, CALL -> index == 0 ? Type.POINTER : null;
      case ALLOCATE -> Type.I64;
      case READ, WRITE ->
          Type.integer(
              switch (index) {
                case 0 -> user.memory().addressWidth();
                case 1 -> user.memory().width();
                default -> Math.max(1, user.memory().strobeWidth());
              });
      case RETURN -> index < results.size() ? results.get(index) : null;
      case TRUNC, ZEXT, SEXT, BITCAST, SITOF, UITOF, FTOSI, FTOUI, FCONVERT -> null;
      default -> COMPARISONS.contains(user.opcode()) ? named : user.type();
    };
  }

  static List<Type> results(Function function) {
    return function.returnType().isVoid() ? List.of() : List.of(function.returnType());
  }

  static List<Type> results(Signature signature) {
    return signature.outputs().stream().map(Signature.Scalar::type).toList();
  }
}
