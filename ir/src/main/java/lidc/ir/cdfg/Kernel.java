package lidc.ir.cdfg;

import java.util.List;

/**
 * The top function once its pointers are bound. The body has one parameter for each input of the
 * signature, returns one value for each output, makes no call, and reaches memory by READ and WRITE
 * alone.
 *
 * @param memories all memories, the signature's among them
 */
public record Kernel(Signature signature, Function body, List<Memory> memories) {
  public Kernel {
    memories = List.copyOf(memories);
  }
}
