package lidc.frontend.tree;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * The initial contents of a static object.
 *
 * @param bytes its first bytes; the rest are zero
 * @param size the bytes that the initialiser spans, which with a flexible array member may be more
 *     than the type has
 */
public record Image(ByteBuffer bytes, List<Image.Pointer> pointers, long size) {
  public static final Image ZERO = new Image(ByteBuffer.allocate(0), List.of(), 0);

  /** The eight bytes at {@code offset} hold the address of {@code target} plus an addend. */
  public record Pointer(long offset, Entity target, long addend) {}
}
