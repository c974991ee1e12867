package lidc.ir.print;

import java.math.BigInteger;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.format.Conversion;

/** Computes how many characters a field takes. All amounts are i32. */
record FieldLengths(Builder builder) {
  static Constant amount(int number) {
    return new Constant(Type.I32, number);
  }

  /** The spaces or zeros that fill {@code length} characters up to a width of either sign. */
  Value padding(Value width, Value length) {
    Value least = max(width, builder.binary(Opcode.SUB, amount(0), width));
    return max(builder.binary(Opcode.SUB, least, length), amount(0));
  }

  /** The characters of an integer, without padding. A negative precision is none. */
  Value ofInteger(Conversion conversion, Value precision, Value word) {
    Type type = Type.integer(Conversion.integerBits(conversion.length()));
    Value value = builder.resize(word, type, false);
    var zero = new Constant(type, 0);
    Value negative =
        conversion.isSignedInteger() ? builder.compare(Opcode.SLT, value, zero) : Constant.FALSE;
    Value magnitude = builder.select(negative, builder.binary(Opcode.SUB, zero, value), value);
    Value digits = significantDigits(magnitude, conversion.base());
    if (conversion.has('#') && conversion.base() == 8) {
      digits = builder.binary(Opcode.ADD, digits, 1);
    }
    Value absent = builder.compare(Opcode.SLT, precision, amount(0));
    Value length = max(digits, builder.select(absent, amount(1), precision));
    Value prefix = builder.resize(negative, Type.I32, false);
    if (conversion.isSignedInteger() && (conversion.has('+') || conversion.has(' '))) {
      prefix = amount(1);
    } else if (conversion.has('#') && conversion.base() == 16) {
      prefix = builder.select(builder.compare(Opcode.EQ, value, zero), amount(0), amount(2));
    }
    return builder.binary(Opcode.ADD, length, prefix);
  }

  /** Zero has none. */
  private Value significantDigits(Value magnitude, int base) {
    Value digits = amount(0);
    for (BigInteger power = BigInteger.ONE;
        power.bitLength() <= magnitude.type().width();
        power = power.multiply(BigInteger.valueOf(base))) {
      Value reached =
          builder.compare(Opcode.ULE, new Constant(magnitude.type(), power.longValue()), magnitude);
      digits = builder.binary(Opcode.ADD, digits, builder.resize(reached, Type.I32, false));
    }
    return digits;
  }

  private Value max(Value a, Value b) {
    return builder.select(builder.compare(Opcode.SLT, a, b), b, a);
  }
}
