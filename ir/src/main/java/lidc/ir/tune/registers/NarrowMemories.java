package lidc.ir.tune.registers;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.opt.bits.WordWidths;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;

/**
 * Cuts the words of inner memories and tables to the bits that they need. Each read is extended
 * again, which tells the passes after this one how narrow its value is.
 */
public final class NarrowMemories implements TuningPass {
  /** Most words are merely not negative, and that one bit is not worth the casts. */
  private static final int LEAST_GAIN = 2;

  @Override
  public String name() {
    return "narrow-memories";
  }

  /** Treats the whole kernel when it is given the body. */
  @Override
  public boolean run(Function function, Tuning tuning) {
    if (!function.equals(tuning.kernel().body())) {
      return false;
    }
    List<Function> functions = tuning.kernel().functions();
    Map<Memory, List<Instruction>> accesses =
        functions.stream()
            .flatMap(each -> each.instructions().stream())
            .filter(Accesses::isAccess)
            .collect(Collectors.groupingBy(Instruction::memory));
    List<Memory> inner =
        tuning.kernel().memories().stream()
            .filter(
                memory ->
                    memory.kind() == Memory.Kind.INSIDE || memory.kind() == Memory.Kind.REGISTER)
            .filter(memory -> accesses.containsKey(memory) && !memory.partition().isSplit())
            .filter(
                memory ->
                    accesses.getOrDefault(memory, List.of()).stream()
                        .noneMatch(Instruction::isVolatile))
            .toList();
    if (inner.isEmpty()) {
      return false;
    }
    var widths = new WordWidths(functions, inner);
    List<Memory> tooWide =
        inner.stream()
            .filter(memory -> widths.of(memory).bits() + LEAST_GAIN <= memory.width())
            .toList();
    for (Memory wide : tooWide) {
      Memory narrow = narrowed(wide, Type.integer(widths.of(wide).bits()));
      accesses
          .getOrDefault(wide, List.of())
          .forEach(access -> move(access, narrow, widths.of(wide).signed()));
      tuning.replace(wide, List.of(narrow));
    }
    return !tooWide.isEmpty();
  }

  private static Memory narrowed(Memory wide, Type word) {
    long[] words = Arrays.stream(wide.initialWords()).map(bits -> bits & word.mask()).toArray();
    var narrow =
        new Memory(wide.name(), wide.kind(), word.width(), wide.depth(), words, wide.location());
    narrow.setPartition(wide.partition());
    return narrow;
  }

  private static void move(Instruction access, Memory narrow, boolean signed) {
    Builder build = Builder.before(access);
    if (access.opcode() == Opcode.WRITE) {
      access.setOperand(1, build.resize(access.operand(1), Type.integer(narrow.width()), false));
      access.setMemory(narrow);
      return;
    }
    Instruction read = build.read(narrow, access.operand(0));
    read.setName(access.name());
    if (access.isSpeculative()) {
      read.markSpeculative();
    }
    access.replaceWith(build.resize(read, access.type(), signed));
  }
}
