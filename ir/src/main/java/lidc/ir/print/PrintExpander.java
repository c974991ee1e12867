package lidc.ir.print;

import static java.util.Objects.requireNonNull;
import static lidc.ir.print.FieldLengths.amount;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Edges;
import lidc.ir.format.Conversion;
import lidc.ir.format.Format;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/**
 * Replaces the calls that print, in all functions of one kernel, by volatile writes to its console.
 * Locals must have been promoted, so that a format is the address of a constant.
 */
public final class PrintExpander {
  /** What one choice of a call's format prints. */
  private record Text(List<Field> fields, String end) {}

  private final Diagnostics diagnostics;
  private final ConsoleWrites console = new ConsoleWrites();
  private final Set<Location> reported = new HashSet<>();

  private PrintExpander(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Gives the console, if anything prints. A call that is refused is reported, and removed. */
  public static Optional<Memory> expand(List<Function> functions, Diagnostics diagnostics) {
    var expander = new PrintExpander(diagnostics);
    functions.forEach(expander::expand);
    return expander.console.finish();
  }

  private void expand(Function function) {
    for (Instruction site : function.instructions()) {
      PrintCall.of(site).ifPresent(call -> replace(function, call));
    }
    for (Instruction load : function.instructions()) {
      if (load.userCount() == 0 && !PrintCall.standardStream(load).isEmpty()) {
        load.erase();
      }
    }
  }

  private void replace(Function function, PrintCall call) {
    Instruction site = call.site();
    Value result = amount(0);
    try {
      result = resultOf(function, call);
    } catch (Unprintable refusal) {
      if (reported.add(site.location())) {
        diagnostics.report(Diagnostic.error(site.location(), requireNonNull(refusal.getMessage())));
      }
    }
    site.replaceWith(site.type().equals(Type.I32) ? result : new Undefined(site.type()));
  }

  private Value resultOf(Function function, PrintCall call) throws Unprintable {
    if (call.kind() == PrintCall.Kind.FFLUSH) {
      return amount(0);
    }
    boolean counted = call.isResultUsed();
    Location location = call.site().location();
    if (call.streamName().equals("stderr") && !counted) {
      if (reported.add(location)) {
        diagnostics.report(
            Diagnostic.warning(
                location,
                "the circuit leaves out what goes to stderr; print to stdout to keep it"));
      }
      return amount(0);
    }
    if (!call.streamName().equals("stdout")) {
      throw new Unprintable(
          "hardware prints only to stdout; name it in this call, or print from the test bench");
    }
    Value subject = call.subject();
    return switch (call.kind()) {
      case PRINTF, FPRINTF -> printFormatted(function, call, counted);
      case PUTS -> print(function, call, single('s', subject, "\n"), counted);
      case FPUTS -> {
        print(function, call, single('s', subject, ""), false);
        yield amount(1);
      }
      default -> {
        Text character = single('c', subject, "");
        if (!subject.type().isInteger()) {
          throw new Unprintable("'" + call.kind().functionName() + "' needs an int");
        }
        Builder before = Builder.before(call.site());
        Value printed = before.resize(before.resize(subject, Type.I8, false), Type.I32, false);
        print(function, call, character, false);
        yield printed;
      }
    };
  }

  private static Text single(char letter, Value value, String end) throws Unprintable {
    Field field = Field.take("", Conversion.of(letter), List.of(value).iterator(), false);
    return new Text(List.of(field), end);
  }

  private static Text read(ConstantString format, Iterator<Value> values, boolean counted)
      throws Unprintable {
    var fields = new ArrayList<Field>();
    List<Format> parts = Format.split(format.text());
    for (Format part : parts) {
      Conversion conversion = part.conversion();
      if (conversion != null) {
        fields.add(Field.take(part.before(), conversion, values, counted));
      }
    }
    return new Text(fields, parts.get(parts.size() - 1).before());
  }

  /** A format that is chosen at run time is compared with each of its choices but the last. */
  private Value printFormatted(Function function, PrintCall call, boolean counted)
      throws Unprintable {
    Value format = call.subject();
    List<ConstantString> choices = ConstantString.choices(format);
    if (choices.isEmpty()) {
      throw new Unprintable(
          "in hardware, the format of '"
              + call.kind().functionName()
              + "' must be known at compile time; use a string literal, and \"%s\" for other text");
    }
    var texts = new ArrayList<Text>();
    for (ConstantString choice : choices) {
      texts.add(read(choice, call.values(), counted));
    }
    Instruction count = open(function, call.site());
    Block block = call.site().block();
    for (int i = 0; i < choices.size() - 1; i++) {
      Builder builder = Builder.atEnd(block, count.location());
      Block chosen = function.addBlock("format");
      block = function.addBlock("format.other");
      builder.branch(
          builder.compare(Opcode.EQ, format, choices.get(i).pointer(builder)), chosen, block);
      fill(function, chosen, texts.get(i), count, counted);
    }
    fill(function, block, texts.get(texts.size() - 1), count, counted);
    return count;
  }

  private Value print(Function function, PrintCall call, Text text, boolean counted) {
    Instruction count = open(function, call.site());
    fill(function, call.site().block(), text, count, counted);
    return count;
  }

  /** Leaves a call's block open, and gives an empty phi of the block that takes over its end. */
  private static Instruction open(Function function, Instruction site) {
    Block resume = Edges.splitAfter(function, site);
    site.block().terminator().erase();
    return Builder.atEnd(resume, site.location()).phi(Type.I32);
  }

  private void fill(Function function, Block block, Text text, Instruction count, boolean counted) {
    var sequence = new PrintSequence(function, block, console, count.location(), counted);
    text.fields().forEach(field -> field.print(sequence));
    sequence.literal(text.end());
    sequence.finish(count);
  }
}
