package lidc.verilog.integer;

import java.util.List;
import lidc.ir.netlist.Wire;

/** A number of any width: its pieces, least significant first, from bit {@code offset} up. */
public record Term(int offset, List<Wire> pieces, boolean signed) {
  public static Term of(Wire bits) {
    return new Term(0, List.of(bits), false);
  }

  public Term shl(int count) {
    return new Term(offset + count, pieces, signed);
  }

  public int end() {
    return offset + pieces.stream().mapToInt(Wire::width).sum();
  }

  /** Some of its bits. Those below the pieces are zero, and those above them extend it. */
  public Wire bits(int from, int count) {
    Wire last = pieces.get(pieces.size() - 1);
    if (signed && from >= end()) {
      return last.high(1).replicate(count);
    }
    Wire bits = last.low(0).zext(Math.min(count, Math.max(0, offset - from)));
    int at = offset;
    for (Wire piece : pieces) {
      int low = Math.max(from, at) - at;
      int high = Math.min(from + count, at + piece.width()) - at - 1;
      bits = high < low ? bits : piece.slice(high, low).concat(bits);
      at += piece.width();
    }
    return signed && bits.width() < count ? bits.sext(count) : bits.zext(count);
  }
}
