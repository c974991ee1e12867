package lidc.sim.libc;

import java.util.function.IntToLongFunction;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** The {@code printf} and {@code scanf} families: where each takes its format and its values. */
final class FormattedIo implements Header {
  private final Stdio stdio;

  FormattedIo(Stdio stdio) {
    this.stdio = stdio;
  }

  @Override
  public @Nullable HostFunction find(String name) {
    boolean listed = name.startsWith("v");
    return switch (listed ? name.substring(1) : name) {
      case "printf" -> call -> stdio.print(FileTable.STDOUT, format(call, 0, listed));
      case "fprintf" -> call -> stdio.print(stdio.descriptor(call, 0), format(call, 1, listed));
      case "dprintf" -> call -> stdio.print(call.intArgument(0), format(call, 1, listed));
      case "sprintf" -> call -> store(call, -1, format(call, 1, listed));
      case "snprintf" -> call -> store(call, call.argument(1), format(call, 2, listed));
      case "scanf" -> call -> scan(call, stdio.file(FileTable.STDIN), 0, listed);
      case "fscanf" -> call -> scan(call, stdio.file(call, 0), 1, listed);
      case "sscanf" ->
          call -> scan(call, CharacterSource.ofString(call, call.argument(0)), 1, listed);
      default -> null;
    };
  }

  private static String format(HostCall call, int format, boolean listed) {
    return new Printf(call, values(call, format + 1, listed)).format(call.stringArgument(format));
  }

  private static long scan(HostCall call, CharacterSource source, int format, boolean listed) {
    return new Scanf(call, source, values(call, format + 1, listed))
        .scan(call.stringArgument(format));
  }

  /** The extra arguments from {@code first} on, or those of the {@code va_list} that is there. */
  private static IntToLongFunction values(HostCall call, int first, boolean listed) {
    return listed
        ? index -> call.load(call.argument(first) + (long) Long.BYTES * index, Long.BYTES)
        : index -> call.argument(first + index);
  }

  private static long store(HostCall call, long room, String text) {
    if (room != 0) {
      boolean fits = room < 0 || room > text.length();
      call.writeString(call.argument(0), fits ? text : text.substring(0, (int) room - 1));
    }
    return text.length();
  }
}
