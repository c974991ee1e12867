package lidc.ir.print;

import java.util.Iterator;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.format.Conversion;
import lidc.ir.format.Format;

/**
 * One conversion of a call, with the text before it and the arguments that it takes. The width and
 * the precision are i32, and constants unless the format has a {@code *}.
 */
record Field(String before, Conversion conversion, Value width, Value precision, Value value) {
  /** Takes the next arguments of a call. {@code counted} says that the call's result is used. */
  static Field take(
      String before, Conversion conversion, Iterator<Value> arguments, boolean counted)
      throws Unprintable {
    check(conversion, counted);
    Value width = amount(conversion.width(), conversion, arguments);
    Value precision = amount(conversion.precision(), conversion, arguments);
    Value value = next(conversion, arguments);
    if (value.type().isPointer() != (conversion.letter() == 's')) {
      throw new Unprintable(
          value.type().isPointer()
              ? "a pointer has no address in hardware, so '"
                  + conversion
                  + "' cannot print it; print an index instead"
              : "'" + conversion + "' needs a pointer to a string");
    }
    return new Field(before, conversion, width, precision, value);
  }

  void print(PrintSequence sequence) {
    sequence.literal(before);
    if (conversion.letter() == 's') {
      sequence.string(conversion, width, precision, value);
    } else {
      sequence.value(conversion, width, precision, value);
    }
  }

  private static void check(Conversion conversion, boolean counted) throws Unprintable {
    char letter = conversion.letter();
    boolean isText = letter == 'c' || letter == 's';
    if (letter == 'p') {
      throw new Unprintable(
          "a pointer has no address in hardware, so '%p' cannot print it; print an index instead");
    }
    if (letter <= ' ' || letter > '~') {
      throw new Unprintable("this format has a '%' without a conversion; write '%%' to print one");
    }
    if (isText ? !conversion.length().isEmpty() : Format.VALUE_LETTERS.indexOf(letter) < 0) {
      throw new Unprintable(
          "hardware cannot print '"
              + conversion
              + "'; use one of %d %i %u %o %x %X %c %s %f %e %g");
    }
    if (conversion.isTooWide()) {
      throw new Unprintable(
          "'" + conversion + "' is wider than " + Conversion.WIDEST_FIELD + " characters");
    }
    if (counted && !isText && !conversion.isInteger()) {
      throw new Unprintable(
          "hardware cannot count the characters of '"
              + conversion
              + "'; leave the result of this printf unused");
    }
  }

  private static Value amount(int written, Conversion conversion, Iterator<Value> arguments)
      throws Unprintable {
    if (written != Conversion.GIVEN) {
      return FieldLengths.amount(written);
    }
    Value given = next(conversion, arguments);
    if (!given.type().equals(Type.I32)) {
      throw new Unprintable("the '*' of '" + conversion + "' needs an int; cast its argument");
    }
    return given;
  }

  private static Value next(Conversion conversion, Iterator<Value> arguments) throws Unprintable {
    if (!arguments.hasNext()) {
      throw new Unprintable("this call has no argument for '" + conversion + "'");
    }
    return arguments.next();
  }
}
