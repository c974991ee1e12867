package lidc.ir.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.Edges;
import lidc.ir.netlist.Namespace;
import lidc.ir.source.Location;

/**
 * Makes the first call after a reset start by writing the initial contents into each static or
 * global array that the kernel changes. That is ordinary code, so it is timed like any other.
 */
final class RestoreMemories {
  private final Function body;
  private final List<Memory> memories;
  private final Namespace names = new Namespace();

  private RestoreMemories(Kernel kernel) {
    body = kernel.body();
    memories = new ArrayList<>(kernel.memories());
    memories.forEach(memory -> names.claim(memory.name()));
  }

  static Kernel in(Kernel kernel, Program program) {
    Set<Location> lasting =
        program.variables().stream().map(Variable::location).collect(Collectors.toSet());
    Set<Memory> written =
        kernel.functions().stream()
            .flatMap(function -> function.instructions().stream())
            .filter(instruction -> instruction.opcode() == Opcode.WRITE)
            .map(Instruction::memory)
            .collect(Collectors.toSet());
    List<Memory> changed =
        kernel.memories().stream()
            .filter(
                memory ->
                    memory.kind() == Memory.Kind.INSIDE
                        && written.contains(memory)
                        && lasting.contains(memory.location()))
            .toList();
    if (changed.isEmpty()) {
      return kernel;
    }
    var restorer = new RestoreMemories(kernel);
    restorer.restore(changed);
    return new Kernel(kernel.signature(), kernel.body(), restorer.memories, kernel.shared());
  }

  private void restore(List<Memory> changed) {
    Location at = body.location();
    Memory wasReset = add("was_reset", Memory.Kind.REGISTER, 1, 1, new long[] {1}, at);
    var zero = new Constant(indexOf(wasReset), 0);
    Block entry = body.entry();
    Instruction isFirst = Builder.atStart(entry, at).read(wasReset, zero);
    Block rest = Edges.splitAfter(body, isFirst);
    Block block = body.addBlock("restore");
    entry.terminator().erase();
    Builder.atEnd(entry, at).branch(isFirst, block, rest);
    for (Memory memory : changed) {
      block = fill(memory, block);
    }
    Builder last = Builder.atEnd(block, at);
    last.write(wasReset, zero, new Constant(Type.I1, 0));
    last.jump(rest);
  }

  /** Ends {@code before} with a loop over the memory, and gives the block after it. */
  private Block fill(Memory memory, Block before) {
    Block loop = body.addBlock("fill");
    Block after = body.addBlock("filled");
    Builder.atEnd(before, memory.location()).jump(loop);
    Builder builder = Builder.atEnd(loop, memory.location());
    Type type = indexOf(memory);
    Instruction index = builder.phi(type);
    long[] words = memory.initialWords();
    Value word =
        Arrays.stream(words).allMatch(each -> each == 0)
            ? new Constant(Type.integer(memory.width()), 0)
            : builder.read(
                add(
                    memory.name() + "_initial",
                    Memory.Kind.INSIDE,
                    memory.width(),
                    memory.depth(),
                    words,
                    memory.location()),
                index);
    builder.write(memory, index, word);
    index.addIncoming(before, new Constant(type, 0));
    index.addIncoming(loop, builder.binary(Opcode.ADD, index, 1));
    builder.branch(
        builder.compare(Opcode.NE, index, new Constant(type, memory.depth() - 1)), loop, after);
    return after;
  }

  private Memory add(
      String name, Memory.Kind kind, int width, long depth, long[] words, Location at) {
    var memory = new Memory(names.claim(name), kind, width, depth, words, at);
    memories.add(memory);
    return memory;
  }

  private static Type indexOf(Memory memory) {
    return Type.integer(memory.addressWidth());
  }
}
