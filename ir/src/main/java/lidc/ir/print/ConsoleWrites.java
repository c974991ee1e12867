package lidc.ir.print;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.format.Format;
import lidc.ir.source.Location;

/** The writes to one kernel's console. They get their memory once all formats are known. */
final class ConsoleWrites {
  /** No C object has such a name. */
  private static final String NAME = ".stdout";

  private final Map<Instruction, Format> writes = new LinkedHashMap<>();

  Instruction add(Builder builder, Format format, Value word) {
    Value wide = builder.resize(word, Type.I64, false);
    Instruction write = builder.emit(Opcode.WRITE, Type.VOID, Constant.FALSE, wide);
    write.markVolatile();
    writes.put(write, format);
    return write;
  }

  /** Lets a write print some more text after its word. */
  void extend(Instruction write, String text) {
    writes.computeIfPresent(write, (unused, format) -> format.followedBy(text));
  }

  Optional<Memory> finish() {
    if (writes.isEmpty()) {
      return Optional.empty();
    }
    var numbers = new LinkedHashMap<Format, Integer>();
    writes.values().forEach(format -> numbers.putIfAbsent(format, numbers.size()));
    Location first = writes.keySet().iterator().next().location();
    Memory console = Memory.console(NAME, List.copyOf(numbers.keySet()), first);
    Type index = Type.integer(console.addressWidth());
    writes.forEach(
        (write, format) -> {
          write.setMemory(console);
          write.setOperand(0, new Constant(index, requireNonNull(numbers.get(format))));
        });
    return Optional.of(console);
  }
}
