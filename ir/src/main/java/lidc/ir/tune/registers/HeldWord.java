package lidc.ir.tune.registers;

import java.util.List;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.region.Region;

/**
 * A variable that stands in for one word of an array, for some accesses that all have one index.
 */
final class HeldWord {
  private final List<Instruction> accesses;
  private final Edits edits;
  private final Memory memory;
  private final Value index;
  private final Variable word;

  /** An array that is only written has no read port. */
  private boolean isRead;

  HeldWord(List<Instruction> accesses, Edits edits) {
    this.accesses = accesses;
    this.edits = edits;
    memory = accesses.get(0).memory();
    index = accesses.get(0).operand(0);
    word = edits.variable(memory.name(), Accesses.typeOf(accesses));
    isRead = !accesses.stream().allMatch(Accesses::isWrite);
  }

  /**
   * Makes another access read or write the variable too, whenever its index turns out to be the
   * same.
   */
  void watch(Instruction other) {
    Code code = edits.before(other);
    Value isSame = code.emit(Opcode.EQ, Type.I1, other.operand(0), index);
    if (Accesses.isWrite(other)) {
      code.whenRarely(isSame).set(word, other.operand(1));
      return;
    }
    isRead = true;
    Variable result = edits.variable("", other.type());
    code.set(result, code.copy(other, memory, other.operand(0)));
    Code arm = code.whenRarely(isSame);
    arm.set(result, arm.get(word));
    edits.replace(other, code.get(result));
  }

  /** Reads the word before one step, and stores it after another if the program has written it. */
  void hold(Region.Step first, Region.Step last, boolean isAlwaysWritten) {
    Variable written = edits.variable(memory.name() + "_written", Type.I1);
    Code opening = edits.before(first, accesses.get(0).location());
    opening.set(word, isRead ? opening.read(memory, index) : new Undefined(word.shape().element()));
    opening.set(written, Constant.FALSE);
    for (Instruction access : accesses) {
      Code code = edits.before(access);
      if (Accesses.isWrite(access)) {
        code.set(word, access.operand(1));
        code.set(written, Constant.TRUE);
        edits.remove(access);
      } else {
        edits.replace(access, code.bitsAs(access.type(), code.get(word)));
      }
    }
    accesses.stream()
        .filter(Accesses::isWrite)
        .reduce((earlier, later) -> later)
        .ifPresent(
            write -> {
              Code closing = edits.after(last, write.location());
              Code store = isAlwaysWritten ? closing : closing.when(closing.get(written));
              store.write(memory, index, store.get(word));
            });
  }
}
