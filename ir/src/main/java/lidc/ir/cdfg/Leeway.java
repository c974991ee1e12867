package lidc.ir.cdfg;

/**
 * How far a read may run ahead of the writes of its own loop. Its word is of no use if this
 * iteration has written it, or one fewer than {@code distance} back, so it need not wait for those.
 *
 * @param loops through how many loops those iterations are counted: its own, and those around it
 */
public record Leeway(int distance, int loops) {
  public static final Leeway NONE = new Leeway(1, 1);
}
