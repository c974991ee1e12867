package lidc.ir.print;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;

/** A call of one of the library's functions that print. It is the last thing in its block. */
record PrintCall(Instruction site, Kind kind) {
  private static final int NOWHERE = -1;

  /** The functions, each with the positions of its stream and of what it prints. */
  enum Kind {
    PRINTF(NOWHERE, 0),
    FPRINTF(0, 1),
    PUTS(NOWHERE, 0),
    FPUTS(1, 0),
    PUTCHAR(NOWHERE, 0),
    PUTC(1, 0),
    FPUTC(1, 0),
    FFLUSH(0, NOWHERE);

    private final int stream;
    private final int subject;

    Kind(int stream, int subject) {
      this.stream = stream;
      this.subject = subject;
    }

    String functionName() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Optional<PrintCall> of(Instruction site) {
    if (site.opcode() != Opcode.CALL || site.callee().isDefined()) {
      return Optional.empty();
    }
    String name = site.callee().name().replace("__builtin_", "");
    return Stream.of(Kind.values())
        .filter(kind -> kind.functionName().equals(name))
        .findFirst()
        .map(kind -> new PrintCall(site, kind));
  }

  /** The format, string or character. */
  Value subject() throws Unprintable {
    return argument(kind.subject);
  }

  /** The arguments that follow the format. */
  Iterator<Value> values() {
    return site.operands().listIterator(kind.subject + 2);
  }

  /** The name of the standard stream that the call uses, or "" for any other. */
  String streamName() throws Unprintable {
    return kind.stream == NOWHERE ? "stdout" : standardStream(argument(kind.stream));
  }

  /** The name of the library's variable that a value is loaded from, or "". */
  static String standardStream(Value value) {
    return value instanceof Instruction load
            && load.opcode() == Opcode.LOAD
            && load.operand(0) instanceof Address address
            && address.symbol() instanceof Variable variable
            && variable.storage() == Variable.Storage.EXTERNAL
            && List.of("stdout", "stderr").contains(variable.name())
        ? variable.name()
        : "";
  }

  /** Whether the result can reach an effect; that of an inlined wrapper often cannot. */
  boolean isResultUsed() {
    var seen = new HashSet<>(site.users());
    var work = new ArrayDeque<>(site.users());
    while (!work.isEmpty()) {
      Instruction user = work.remove();
      if (user.hasEffect()) {
        return true;
      }
      user.users().stream().filter(seen::add).forEach(work::add);
    }
    return false;
  }

  private Value argument(int position) throws Unprintable {
    if (position + 1 >= site.operands().size()) {
      throw new Unprintable("too few arguments to '" + kind.functionName() + "'");
    }
    return site.operand(position + 1);
  }
}
