package lidc.ir.cdfg;

import java.util.List;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Makes instructions at one place: the end of a block, or just before an instruction. */
public final class Builder {
  private final Block block;
  private final @Nullable Instruction position;
  private final Location location;

  private Builder(Block block, @Nullable Instruction position, Location location) {
    this.block = block;
    this.position = position;
    this.location = location;
  }

  /** Builds at the end of a block, or before its terminator if it has one. */
  public static Builder atEnd(Block block, Location location) {
    return new Builder(block, null, location);
  }

  /** Builds before all that a block without phis holds now. */
  public static Builder atStart(Block block, Location location) {
    return new Builder(block, block.first(), location);
  }

  /** Builds before an instruction, with its location. */
  public static Builder before(Instruction position) {
    return new Builder(position.block(), position, position.location());
  }

  public Instruction emit(Opcode opcode, Type type, Value... operands) {
    return emit(opcode, type, List.of(operands));
  }

  public Instruction emit(Opcode opcode, Type type, List<? extends Value> operands) {
    var instruction = new Instruction(opcode, type, operands, location);
    if (position != null && position.isSpeculative()) {
      // What is built in the place of an instruction runs as often as that did.
      instruction.markSpeculative();
    }
    if (position == null) {
      block.append(instruction);
    } else {
      block.insertBefore(position, instruction);
    }
    return instruction;
  }

  /** An operation whose result has the type of its first operand. */
  public Instruction binary(Opcode opcode, Value left, Value right) {
    return emit(opcode, left.type(), left, right);
  }

  public Instruction binary(Opcode opcode, Value left, long right) {
    return binary(opcode, left, new Constant(left.type(), right));
  }

  public Instruction compare(Opcode opcode, Value left, Value right) {
    return emit(opcode, Type.I1, left, right);
  }

  public Instruction not(Value value) {
    return binary(Opcode.XOR, value, -1);
  }

  public Instruction select(Value condition, Value ifTrue, Value ifFalse) {
    return emit(Opcode.SELECT, ifTrue.type(), condition, ifTrue, ifFalse);
  }

  /** Truncates or extends an integer, if it is not of that type already. */
  public Value resize(Value value, Type type, boolean signed) {
    if (value.type().equals(type)) {
      return value;
    }
    if (value instanceof Constant constant) {
      return new Constant(type, signed ? constant.signed() : constant.bits());
    }
    Opcode extension = signed ? Opcode.SEXT : Opcode.ZEXT;
    return emit(type.width() < value.type().width() ? Opcode.TRUNC : extension, type, value);
  }

  /** A phi without operands, at the top of the block. */
  public Instruction phi(Type type) {
    var phi = new Instruction(Opcode.PHI, type, List.of(), location);
    block.prepend(phi);
    return phi;
  }

  public Instruction load(Type type, Value pointer) {
    return emit(Opcode.LOAD, type, pointer);
  }

  public Instruction store(Value pointer, Value value) {
    return emit(Opcode.STORE, Type.VOID, pointer, value);
  }

  public Instruction read(Memory memory, Value index) {
    Instruction read = emit(Opcode.READ, Type.integer(memory.width()), index);
    read.setMemory(memory);
    return read;
  }

  public Instruction write(Memory memory, Value index, Value word) {
    Instruction write = emit(Opcode.WRITE, Type.VOID, index, word);
    write.setMemory(memory);
    return write;
  }

  public void jump(Block target) {
    emit(Opcode.JUMP, Type.VOID).addTarget(target);
  }

  /** A branch, or a jump if both targets are one block. */
  public void branch(Value condition, Block ifTrue, Block ifFalse) {
    if (ifTrue.equals(ifFalse)) {
      jump(ifTrue);
      return;
    }
    Instruction branch = emit(Opcode.BRANCH, Type.VOID, condition);
    branch.addTarget(ifTrue);
    branch.addTarget(ifFalse);
  }

  public void ret(List<? extends Value> results) {
    emit(Opcode.RETURN, Type.VOID, results);
  }
}
