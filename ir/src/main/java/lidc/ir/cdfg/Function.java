package lidc.ir.cdfg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;
import org.jspecify.annotations.Nullable;

/**
 * A function. One without blocks is only declared. The first block is the entry, and has no
 * predecessor.
 *
 * <p>A struct argument is a pointer to a copy that the caller makes. A struct result is stored
 * through a first parameter named {@link #RESULT_PARAMETER}.
 */
public final class Function implements Symbol {
  public static final String RESULT_PARAMETER = ".result";

  /** What else the source says of a function. */
  public enum Trait {
    /** Has external linkage. */
    VISIBLE,
    /** Takes arguments beyond its parameters. */
    VARIADIC,
    /** Returns a signed integer. */
    SIGNED_RESULT,
    /** Comes from lidc's own library, not from the user. */
    LIBRARY
  }

  private final String name;
  private final Type returnType;
  private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
  private final List<Parameter> parameters = new ArrayList<>();
  private final Set<Variable> locals = new LinkedHashSet<>();
  private final Set<Block> blocks = new LinkedHashSet<>();
  private final List<Pragma> pragmas = new ArrayList<>();
  private Set<Memory> writtenMemories = Set.of();
  private final Location location;
  private List<Type> resultTypes;
  private @Nullable ExternalBlock external;

  public Function(String name, Type returnType, Location location) {
    this.name = name;
    this.returnType = returnType;
    this.resultTypes = returnType.isVoid() ? List.of() : List.of(returnType);
    this.location = location;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Location location() {
    return location;
  }

  public Type returnType() {
    return returnType;
  }

  /** The types that a return gives, also if there is none. A kernel's body may have several. */
  public List<Type> resultTypes() {
    return resultTypes;
  }

  public void setResultTypes(List<Type> resultTypes) {
    this.resultTypes = List.copyOf(resultTypes);
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  public void add(Trait trait) {
    traits.add(trait);
  }

  public List<Parameter> parameters() {
    return Collections.unmodifiableList(parameters);
  }

  public Parameter addParameter(String name, Type type, Shape shape, Location location) {
    var parameter = new Parameter(name, type, shape, location);
    parameters.add(parameter);
    return parameter;
  }

  public List<Variable> locals() {
    return List.copyOf(locals);
  }

  public Variable addLocal(String name, Shape shape, Location location) {
    var local = new Variable(name, Variable.Storage.LOCAL, shape, location);
    locals.add(local);
    return local;
  }

  public void removeLocal(Variable local) {
    locals.remove(local);
  }

  /** The hardware pragmas that stand in the function but in none of its loops. */
  public List<Pragma> pragmas() {
    return Collections.unmodifiableList(pragmas);
  }

  /** Its own pragmas and those of its loops, by line. */
  public List<Pragma> allPragmas() {
    return Stream.concat(
            pragmas.stream(),
            blocks.stream()
                .map(Block::loop)
                .filter(Objects::nonNull)
                .flatMap(loop -> loop.pragmas().stream()))
        .sorted(Comparator.comparingInt(pragma -> pragma.location().line()))
        .toList();
  }

  public void addPragma(Pragma pragma) {
    pragmas.add(pragma);
  }

  /** The memories that a call of this shared function may change, as {@link #noteWrites} found. */
  public Set<Memory> writtenMemories() {
    return writtenMemories;
  }

  /** Finds what this function and its callees write; those must have done so already. */
  public void noteWrites() {
    var written = new LinkedHashSet<Memory>();
    instructions().forEach(instruction -> written.addAll(instruction.writtenMemories()));
    writtenMemories = Collections.unmodifiableSet(written);
  }

  /** The functions that a call of this one may run. All calls must be direct. */
  public Set<Function> sharedCallees() {
    var callees = new LinkedHashSet<Function>();
    var work = new ArrayDeque<>(List.of(this));
    while (!work.isEmpty()) {
      work.remove().instructions().stream()
          .filter(call -> call.opcode() == Opcode.CALL)
          .map(Instruction::callee)
          .filter(Function::isDefined)
          .filter(callees::add)
          .forEach(work::add);
    }
    return callees;
  }

  /** The block that carries out the calls of this declared function, if any. */
  public @Nullable ExternalBlock external() {
    return external;
  }

  public void setExternal(ExternalBlock block) {
    external = block;
  }

  public boolean isDefined() {
    return !blocks.isEmpty();
  }

  public Block entry() {
    return blocks.iterator().next();
  }

  /** The first return, unless the function never returns. A kernel's functions have no other. */
  public Optional<Instruction> firstReturn() {
    return blocks.stream()
        .map(Block::terminator)
        .filter(last -> last.opcode() == Opcode.RETURN)
        .findFirst();
  }

  /** A snapshot of the blocks, in the order in which they were made. */
  public List<Block> blocks() {
    return new ArrayList<>(blocks);
  }

  public Block addBlock(String name) {
    var block = new Block(name);
    blocks.add(block);
    return block;
  }

  /** Erases a block's instructions and drops it. The caller mends the phis that name it. */
  public void removeBlock(Block block) {
    block.instructions().forEach(Instruction::erase);
    blocks.remove(block);
  }

  /** A snapshot of all instructions, block by block. */
  public List<Instruction> instructions() {
    var all = new ArrayList<Instruction>();
    blocks.forEach(block -> all.addAll(block.instructions()));
    return all;
  }
}
