package lidc.ir.cdfg;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The top function once its pointers are bound. The body has one parameter for each input of the
 * signature, returns one value for each output, calls only the shared functions, and reaches memory
 * by READ and WRITE alone.
 *
 * @param memories all memories, the signature's among them
 * @param shared the functions that are one circuit for all their calls, callees first. They follow
 *     the body's rules, and none is recursive.
 */
public record Kernel(
    Signature signature, Function body, List<Memory> memories, List<Function> shared) {
  public Kernel(Signature signature, Function body, List<Memory> memories) {
    this(signature, body, memories, List.of());
  }

  private static void markSharedMemories(Function body, List<Function> shared) {
    var users = new HashMap<Memory, Set<Function>>();
    var written = new HashSet<Memory>();
    for (Function function :
        shared.isEmpty() ? shared : Stream.concat(shared.stream(), Stream.of(body)).toList()) {
      for (Instruction access : function.instructions()) {
        if (access.opcode() == Opcode.READ || access.opcode() == Opcode.WRITE) {
          users.computeIfAbsent(access.memory(), memory -> new HashSet<>()).add(function);
          written.addAll(access.writtenMemories());
        }
      }
    }
    written.stream()
        .filter(memory -> users.getOrDefault(memory, Set.of()).size() > 1)
        .forEach(Memory::markShared);
  }

  /** The shared functions, callees first, and then the body. */
  public List<Function> functions() {
    return Stream.concat(shared.stream(), Stream.of(body)).toList();
  }

  public Kernel {
    shared = List.copyOf(shared);
    shared.forEach(Function::noteWrites);
    markSharedMemories(body, shared);
    memories = List.copyOf(memories);
  }
}
