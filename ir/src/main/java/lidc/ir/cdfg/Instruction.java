package lidc.ir.cdfg;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** One operation, linked into its block. {@link Opcode} says what the operands are. */
public final class Instruction extends Definition {
  private final Opcode opcode;
  private final List<Value> operands = new ArrayList<>(2);
  private final List<Block> blocks = new ArrayList<>(0);
  private @Nullable Memory memory;
  private boolean isVolatile;
  private boolean isSpeculative;
  private boolean isTrueArmLate;
  private boolean onlyKeepsHistory;
  private Leeway leeway = Leeway.NONE;

  @Nullable Block block;
  @Nullable Instruction previous;
  @Nullable Instruction next;

  /** Makes an instruction that is in no block yet. */
  public Instruction(Opcode opcode, Type type, List<? extends Value> operands, Location location) {
    super(type, "", location);
    this.opcode = opcode;
    operands.forEach(this::addOperand);
  }

  public Opcode opcode() {
    return opcode;
  }

  public List<Value> operands() {
    return Collections.unmodifiableList(operands);
  }

  public Value operand(int index) {
    return operands.get(index);
  }

  public void addOperand(Value value) {
    operands.add(value);
    if (value instanceof Definition definition) {
      definition.addUse(this);
    }
  }

  public void setOperand(int index, Value value) {
    release(operands.set(index, value));
    if (value instanceof Definition definition) {
      definition.addUse(this);
    }
  }

  public void replaceOperand(Value old, Value replacement) {
    for (int i = 0; i < operands.size(); i++) {
      if (operands.get(i).equals(old)) {
        setOperand(i, replacement);
      }
    }
  }

  /** A terminator's successors, or the predecessor of each operand of a phi. */
  public List<Block> blocks() {
    return Collections.unmodifiableList(blocks);
  }

  /** Gives a terminator one more successor. */
  public void addTarget(Block target) {
    blocks.add(target);
    target.incoming.add(this);
  }

  /** Redirects a terminator, or renames a phi's predecessor. */
  public void replaceBlock(Block old, Block replacement) {
    Collections.replaceAll(blocks, old, replacement);
    if (old.incoming.remove(this)) {
      replacement.incoming.add(this);
    }
  }

  public void addIncoming(Block predecessor, Value value) {
    blocks.add(predecessor);
    addOperand(value);
  }

  public Value incoming(Block predecessor) {
    return operands.get(blocks.indexOf(predecessor));
  }

  public void removeIncoming(Block predecessor) {
    int index = blocks.indexOf(predecessor);
    blocks.remove(index);
    release(operands.remove(index));
  }

  /** The memory of a READ or WRITE. */
  public Memory memory() {
    return requireNonNull(memory, "not a memory access");
  }

  public void setMemory(Memory memory) {
    this.memory = memory;
  }

  /** The function of a direct CALL. */
  public Function callee() {
    return (Function) ((Address) operand(0)).symbol();
  }

  /** The block that this instruction calls, if it is such a call. */
  public @Nullable ExternalBlock external() {
    return opcode == Opcode.CALL
            && operand(0) instanceof Address address
            && address.symbol() instanceof Function callee
        ? callee.external()
        : null;
  }

  /** Whether this is a WRITE that says which bytes of its word to write. */
  public boolean hasStrobes() {
    return opcode == Opcode.WRITE && operands().size() > 2;
  }

  /** The memories that a WRITE, or the CALL of a shared function, may change. */
  public Set<Memory> writtenMemories() {
    if (opcode == Opcode.CALL
        && operand(0) instanceof Address address
        && address.symbol() instanceof Function callee) {
      return callee.writtenMemories();
    }
    return opcode == Opcode.WRITE ? Set.of(memory()) : Set.of();
  }

  /** Whether this access must keep its number and its order. */
  public boolean isVolatile() {
    return isVolatile;
  }

  public void markVolatile() {
    isVolatile = true;
  }

  /** Whether this may run where the program does not run it. Such a READ may give X in Verilog. */
  public boolean isSpeculative() {
    return isSpeculative;
  }

  public void markSpeculative() {
    isSpeculative = true;
  }

  /** For a READ. Only the last passes before lowering set it. */
  public Leeway leeway() {
    return leeway;
  }

  public void setLeeway(Leeway leeway) {
    this.leeway = leeway;
  }

  /**
   * For a PHI: all that it does is to hand a word of an inner loop's delay line from one run of
   * that loop to the next. The line's own queue does that, so it needs no hardware.
   */
  public boolean onlyKeepsHistory() {
    return onlyKeepsHistory;
  }

  public void markOnlyKeepingHistory() {
    onlyKeepsHistory = true;
  }

  /** For a BRANCH, a hint to buffer placement: its true arm is rare, and gives its values late. */
  public boolean isTrueArmLate() {
    return isTrueArmLate;
  }

  public void markTrueArmLate() {
    isTrueArmLate = true;
  }

  /** Whether the instruction must stay even if nothing uses its result. */
  public boolean hasEffect() {
    return isVolatile
        || opcode.isTerminator()
        || opcode == Opcode.STORE
        || opcode == Opcode.WRITE
        || (opcode == Opcode.CALL && !callsStatelessBlock());
  }

  private boolean callsStatelessBlock() {
    ExternalBlock external = external();
    return external != null && !external.keepsState();
  }

  public Block block() {
    return requireNonNull(block, "instruction is in no block");
  }

  public boolean isPlaced() {
    return block != null;
  }

  /** Takes the instruction out of its block, and releases its operands and successors. */
  public void erase() {
    if (block != null) {
      block.unlink(this);
    }
    operands.forEach(this::release);
    operands.clear();
    blocks.forEach(target -> target.incoming.remove(this));
    blocks.clear();
  }

  /**
   * Gives all uses to {@code replacement}, which inherits the C name if it has none, and erases.
   */
  public void replaceWith(Value replacement) {
    if (replacement instanceof Instruction other && other.name().isEmpty()) {
      other.setName(name());
    }
    replaceUsesWith(replacement);
    erase();
  }

  /** A copy, in no block, that has neither operands nor blocks yet. */
  public Instruction blankCopy() {
    return blankCopy(location());
  }

  /** The same, for another place in the source. */
  public Instruction blankCopy(Location location) {
    var copy = new Instruction(opcode, type(), List.of(), location);
    copy.setName(name());
    copy.memory = memory;
    copy.isVolatile = isVolatile;
    copy.isSpeculative = isSpeculative;
    return copy;
  }

  private void release(Value operand) {
    if (operand instanceof Definition definition) {
      definition.removeUse(this);
    }
  }
}
