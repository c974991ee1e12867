package lidc.ir.print;

import static lidc.ir.print.FieldLengths.amount;

import java.util.Optional;
import java.util.function.Supplier;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.format.Conversion;
import lidc.ir.format.Format;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * The code that prints one call's text, built at the end of an open block. Literal text joins the
 * write before or after it, so that it costs no step of its own.
 */
final class PrintSequence {
  private static final Constant NO_WORD = new Constant(Type.I64, 0);

  private final Function function;
  private final ConsoleWrites console;
  private final Location location;
  private final boolean counts;
  private final StringBuilder waiting = new StringBuilder();
  private Block block;
  private @Nullable Instruction lastWrite;
  private Value count = amount(0);

  /** Starts in a block without a terminator. Characters are counted only if {@code counts}. */
  PrintSequence(
      Function function, Block block, ConsoleWrites console, Location location, boolean counts) {
    this.function = function;
    this.block = block;
    this.console = console;
    this.location = location;
    this.counts = counts;
  }

  void literal(String text) {
    waiting.append(text);
    count(() -> amount(text.length()));
  }

  /** Prints a number or a character. The two amounts are i32, also where they are not given. */
  void value(Conversion conversion, Value width, Value precision, Value value) {
    if (conversion.width() == Conversion.GIVEN) {
      write(Conversion.of(Format.WIDTH), width);
    }
    if (conversion.precision() == Conversion.GIVEN) {
      write(Conversion.of(Format.PRECISION), precision);
    }
    Value bits =
        value.type().isFloat()
            ? builder().emit(Opcode.BITCAST, Type.integer(value.type().width()), value)
            : value;
    write(conversion, bits);
    if (counts) {
      var lengths = new FieldLengths(builder());
      Value length =
          conversion.isInteger() ? lengths.ofInteger(conversion, precision, bits) : amount(1);
      count(() -> builder().binary(Opcode.ADD, length, lengths.padding(width, length)));
    }
  }

  void string(Conversion conversion, Value width, Value precision, Value pointer) {
    Optional<ConstantString> constant = ConstantString.at(pointer);
    if (constant.isPresent()
        && width instanceof Constant least
        && precision instanceof Constant most) {
      Conversion field = conversion.given(() -> (int) least.signed(), () -> (int) most.signed());
      String text = constant.get().text();
      if (!field.isTooWide()) {
        boolean cut = field.precision() != Conversion.ABSENT && field.precision() < text.length();
        literal(field.pad(cut ? text.substring(0, field.precision()) : text));
        return;
      }
    }
    if (conversion.width() == 0) {
      Value length = walk(pointer, precision, true);
      count(() -> length);
      return;
    }
    Value padsAfter =
        conversion.has('-') ? Constant.TRUE : builder().compare(Opcode.SLT, width, amount(0));
    if (!conversion.has('-')) {
      Value padding = padding(width, walk(pointer, precision, false));
      write(Conversion.of(Format.SPACES), builder().select(padsAfter, amount(0), padding));
    }
    Value length = walk(pointer, precision, true);
    if (conversion.has('-') || conversion.width() == Conversion.GIVEN) {
      write(
          Conversion.of(Format.SPACES),
          builder().select(padsAfter, padding(width, length), amount(0)));
    }
    count(() -> builder().binary(Opcode.ADD, length, padding(width, length)));
  }

  /** Ends the sequence with a jump, and gives the number of characters to a phi of the target. */
  void finish(Instruction result) {
    flush();
    builder().jump(result.block());
    result.addIncoming(block, count);
  }

  private Value padding(Value width, Value length) {
    return new FieldLengths(builder()).padding(width, length);
  }

  /** Loops over a string, reading no more bytes than a precision allows, and gives their number. */
  private Value walk(Value pointer, Value precision, boolean prints) {
    flush();
    Block header = function.addBlock("string");
    Block test = function.addBlock("string.test");
    Block body = function.addBlock("string.next");
    Block end = function.addBlock("string.end");
    Instruction index = Builder.atEnd(header, location).phi(Type.I32);
    index.addIncoming(block, amount(0));
    builder().jump(header);

    block = header;
    if (precision.equals(amount(Conversion.ABSENT))) {
      builder().jump(test);
    } else {
      builder().branch(builder().compare(Opcode.ULT, index, precision), test, end);
    }
    block = test;
    Value offset = builder().resize(index, Type.I64, true);
    Value character =
        builder().load(Type.I8, builder().emit(Opcode.OFFSET, Type.POINTER, pointer, offset));
    builder().branch(builder().compare(Opcode.NE, character, new Constant(Type.I8, 0)), body, end);
    block = body;
    if (prints) {
      write(Conversion.of('c'), character);
    }
    index.addIncoming(body, builder().binary(Opcode.ADD, index, 1));
    builder().jump(header);

    block = end;
    lastWrite = null;
    return index;
  }

  private void write(Conversion conversion, Value word) {
    lastWrite = console.add(builder(), new Format(waiting.toString(), conversion, ""), word);
    waiting.setLength(0);
  }

  private void flush() {
    if (lastWrite != null) {
      console.extend(lastWrite, waiting.toString());
    } else if (!waiting.isEmpty()) {
      console.add(builder(), Format.literal(waiting.toString()), NO_WORD);
    }
    waiting.setLength(0);
  }

  private void count(Supplier<Value> characters) {
    if (counts) {
      count = builder().binary(Opcode.ADD, count, characters.get());
    }
  }

  private Builder builder() {
    return Builder.atEnd(block, location);
  }
}
