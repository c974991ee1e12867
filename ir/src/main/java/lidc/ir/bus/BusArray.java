package lidc.ir.bus;

import java.util.List;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Partition;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.ports.ArrayPins;

/**
 * A C array in the system's memory, and its copy in local memory.
 *
 * @param banks the function's ports to it; one, unless it is partitioned
 * @param pieceBytes what moves in one cycle. The array's address is a multiple of it.
 * @param chunk the elements of one local memory. If the array has more, there are two.
 * @param margin how far into a chunk the function must be before it has done with the one before
 * @param isOverwritten whether each chunk is written whole before the function leaves it
 */
public record BusArray(
    Signature.Array whole,
    List<ArrayPins> banks,
    int pieceBytes,
    int chunk,
    int margin,
    boolean isOverwritten) {
  public Memory memory() {
    return whole.memory();
  }

  public String name() {
    return memory().name();
  }

  public boolean isUsed() {
    return whole.read() || whole.written();
  }

  public boolean isPingPong() {
    return isUsed() && chunk < memory().depth();
  }

  /** Whether some of its bytes may have to keep their old values, although it is written. */
  public boolean isPartlyWritten() {
    return whole.written() && !isOverwritten;
  }

  /** The bytes of one lane. */
  public int wordBytes() {
    return Type.integer(memory().width()).bytes();
  }

  public int elementBytes() {
    return wordBytes() * memory().lanes();
  }

  public long bytes() {
    return memory().depth() * elementBytes();
  }

  /** The unit within which a big-endian system would swap bytes. */
  public int tokenBytes() {
    return whole.shape().element().isVoid() ? pieceBytes : wordBytes();
  }

  /** Where each element of a chunk lies among the banks. */
  public Partition partition() {
    return banks.size() > 1 ? memory().partition() : Partition.none(chunk, List.of());
  }
}
