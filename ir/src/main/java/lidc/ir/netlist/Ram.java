package lidc.ir.netlist;

import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * An array of words with at most one write port; its reads are cells. It has a word for every
 * address, so that no access is out of range. Reset does not touch it.
 *
 * @param depth the words that were asked for, which {@link #words} rounds up
 * @param initialised whether it powers up with {@code contents}, followed by zeros
 * @param writeEnable a wire's number, like the address and the data; {@link Cell#NONE} in a ROM
 */
public record Ram(
    String name,
    int width,
    int depth,
    boolean initialised,
    List<Long> contents,
    int writeEnable,
    int writeAddress,
    int writeData,
    Hint hint) {

  /** What synthesis is told. It changes nothing in a simulation. */
  public enum Hint {
    NONE,
    /** The words belong in flip-flops. */
    FLIP_FLOPS,
    /** Nothing depends on a registered read at the edge that writes its address. */
    NO_COLLISIONS
  }

  public Ram {
    contents = List.copyOf(contents);
  }

  public int addressWidth() {
    return Math.max(1, Integer.SIZE - Integer.numberOfLeadingZeros(depth - 1));
  }

  public int words() {
    return 1 << addressWidth();
  }

  /** 0 where it powers up with any contents. */
  public long initialWord(int address) {
    return address < contents.size() ? contents.get(address) : 0;
  }

  public boolean isWritten() {
    return writeEnable != Cell.NONE;
  }

  /** The wires of the write port, if there is one. */
  public List<Integer> writeWires() {
    return isWritten() ? List.of(writeEnable, writeAddress, writeData) : List.of();
  }

  Ram withWrite(int enable, int address, int data) {
    return new Ram(name, width, depth, initialised, contents, enable, address, data, hint);
  }

  Ram withHint(Hint given) {
    return new Ram(
        name, width, depth, initialised, contents, writeEnable, writeAddress, writeData, given);
  }

  Ram renumbered(String newName, IntUnaryOperator number) {
    return new Ram(
        newName,
        width,
        depth,
        initialised,
        contents,
        number.applyAsInt(writeEnable),
        number.applyAsInt(writeAddress),
        number.applyAsInt(writeData),
        hint);
  }
}
