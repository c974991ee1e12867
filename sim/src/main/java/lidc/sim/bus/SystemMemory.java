package lidc.sim.bus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusPlan;
import lidc.ir.bus.BusValue;
import lidc.ir.cdfg.Partition;
import lidc.ir.ports.ArrayPins;

/** The bytes of one call's arrays and results, as the system's memory holds them. */
final class SystemMemory {
  /** What lies between the areas. */
  private static final int FILLING = 0xa5;

  /**
   * One object. The test bench may give fewer bytes than its declared size; the others read as 0.
   */
  static final class Area {
    final String name;
    final long base;
    final long size;
    final int tokenBytes;
    final boolean isWritable;
    private final byte[] bytes;

    private Area(String name, long base, long size, int tokenBytes, boolean isWritable, int given) {
      this.name = name;
      this.base = base;
      this.size = size;
      this.tokenBytes = tokenBytes;
      this.isWritable = isWritable;
      bytes = new byte[given];
    }

    long word(int first, int count) {
      long word = 0;
      for (int i = count - 1; i >= 0; i--) {
        word = word << Byte.SIZE | Byte.toUnsignedLong(bytes[first + i]);
      }
      return word;
    }

    private boolean holds(long address) {
      return address >= base && address < base + size;
    }
  }

  /** A word of one of the runner's arrays, and its first byte in the area. */
  private interface WordVisitor {
    void visit(long[] words, int position, int firstByte);
  }

  private final BusPlan plan;
  private final long[][] words;
  private final int beatBytes;
  private final List<Area> areas = new ArrayList<>();
  private final Map<BusArray, Area> ofArrays = new LinkedHashMap<>();

  /** {@code words} are those of each array of the signature. */
  SystemMemory(BusPlan plan, long[][] words) {
    this.plan = plan;
    this.words = words;
    beatBytes = plan.options().beatBytes();
  }

  void place(BusArray array, long base) {
    var area =
        new Area(
            array.name(),
            base,
            array.bytes(),
            array.tokenBytes(),
            array.whole().written(),
            Math.multiplyExact(elements(array), array.elementBytes()));
    areas.add(area);
    ofArrays.put(array, area);
    forEachWord(
        array,
        (bank, position, first) -> {
          for (int i = 0; i < array.wordBytes(); i++) {
            area.bytes[first + i] = (byte) (bank[position] >>> (i * Byte.SIZE));
          }
        });
  }

  Area place(BusValue result, long base) {
    var area =
        new Area(result.port(), base, result.bytes(), result.tokenBytes(), true, result.bytes());
    Arrays.fill(area.bytes, (byte) FILLING);
    areas.add(area);
    return area;
  }

  /** Gives the runner's arrays what the memory holds now. */
  void copyBack() {
    ofArrays.forEach(
        (array, area) ->
            forEachWord(
                array,
                (bank, position, first) -> bank[position] = area.word(first, array.wordBytes())));
  }

  private long[] wordsOf(ArrayPins bank) {
    return words[plan.kernel().positionOf(bank.memory())];
  }

  private int elements(BusArray array) {
    return array.banks().size() > 1
        ? (int) array.memory().depth()
        : wordsOf(array.banks().get(0)).length / array.memory().lanes();
  }

  private void forEachWord(BusArray array, WordVisitor visitor) {
    List<long[]> banks = array.banks().stream().map(this::wordsOf).toList();
    Partition partition = array.memory().partition();
    int lanes = array.memory().lanes();
    int elements = elements(array);
    for (int element = 0; element < elements; element++) {
      long[] bank = banks.get(banks.size() > 1 ? partition.bankOf(element) : 0);
      int address = banks.size() > 1 ? partition.addressOf(element) : element;
      for (int lane = 0; lane < lanes; lane++) {
        visitor.visit(bank, address * lanes + lane, (element * lanes + lane) * array.wordBytes());
      }
    }
  }

  /** An area that has a byte in each of so many beats. */
  Optional<Area> under(long address, long beats) {
    return areas.stream()
        .filter(
            area ->
                area.base < address + beatBytes
                    && address + (beats - 1) * beatBytes < area.base + area.size)
        .findFirst();
  }

  long readBeat(long address) {
    long beat = 0;
    for (int i = beatBytes - 1; i >= 0; i--) {
      beat = beat << Byte.SIZE | read(address + i);
    }
    return beat;
  }

  private long read(long address) {
    for (Area area : areas) {
      if (area.holds(address)) {
        return address - area.base < area.bytes.length
            ? area.word((int) (address - area.base), 1)
            : 0;
      }
    }
    return FILLING;
  }

  /** Says whether the byte is one that the function may write. */
  boolean write(long address, long value) {
    for (Area area : areas) {
      if (area.isWritable && area.holds(address)) {
        if (address - area.base < area.bytes.length) {
          area.bytes[(int) (address - area.base)] = (byte) value;
        }
        return true;
      }
    }
    return false;
  }

  void log(Wires wires, String event) {
    for (Area area : areas) {
      wires.log(
          event,
          () ->
              (" " + Wires.hex(area.base) + " " + HexFormat.of().formatHex(area.bytes))
                  .stripTrailing());
    }
  }
}
