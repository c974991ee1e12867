package lidc.ir.target;

import java.util.List;

/**
 * The cells of a device, and how synthesis uses them.
 *
 * @param lutPrices what the mapper pays for a LUT of one input, of two, and so on
 * @param controlFit the LUTs that synthesis takes for one of the model's, in one-bit logic
 * @param dataFit the same in all other logic
 * @param carryHasXor whether a carry cell also gives the sum, from one LUT output
 * @param freeMuxLevels of two-way multiplexers that follow LUTs and take none
 * @param shiftRegisterBits the flip-flops that one LUT can replace, or 0
 * @param leastDspBits the narrowest product that goes to a DSP block
 * @param lutRamLuts the LUTs of one cell of distributed RAM
 */
public record Cells(
    List<Integer> lutPrices,
    double controlFit,
    double dataFit,
    boolean carryHasXor,
    int freeMuxLevels,
    int shiftRegisterBits,
    int leastDspBits,
    List<Shape> lutRams,
    int lutRamLuts,
    int leastLutRamBits,
    List<Shape> blockRams,
    int leastBlockRamBits,
    int leastBlockRomBits) {

  /** One way to use a RAM cell; its words are a power of two. */
  public record Shape(int words, int bits) {
    public long cells(int ramWords, int ramBits) {
      return (long) Math.max(1, ramWords / words) * ((ramBits + bits - 1) / bits);
    }
  }

  public int lutInputs() {
    return lutPrices.size();
  }
}
