package lidc.ir.cdfg;

import java.util.stream.Stream;

import java.util.List;

/**
 * The top function once its pointers are bound. The body has one parameter for each input of the
 * signature, returns one value for each output, calls only the shared functions, and reaches memory by READ and WRITE
 * alone.
 *
 * @param memories all memories, the signature's among them
 * @param shared the functions that are one circuit for all their calls, callees first. They follow
 *     the body's rules, and none is recursive.
 */
public record Kernel(Signature signature, Function body, List<Memory> memories, List<Function> shared) {
  public Kernel(Signature signature, Function body, List<Memory> memories) {
 this(signature, body, memories, List.of());
 }

  /** The shared functions, callees first, and then the body. */
  public List<Function> functions() {
 return Stream.concat(shared.stream(), Stream.of(body)).toList();
 }

  public Kernel {
 shared = List.copyOf(shared);
    memories = List.copyOf(memories);
  }
}
