package lidc.cli.yosys;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Wire;

/**
 * One of Yosys's memories, as a RAM for every 64 bits of its width. Its reads are combinational,
 * and it has at most one write port, which has an enable for each bit.
 */
final class Memory {
  static final String TYPE = "$mem_v2";

  private final ModuleBuilder m;
  private final YosysCell cell;
  private final Signals signals;
  private final int width;
  private final List<RamPorts> rams = new ArrayList<>();

  Memory(ModuleBuilder m, YosysCell cell, Signals signals) {
    this.m = m;
    this.cell = cell;
    this.signals = signals;
    width = cell.number("WIDTH");
    if (cell.flag("RD_CLK_ENABLE") || cell.number("WR_PORTS") > 1) {
      throw cell.refusal("a memory with such ports");
    }
    for (int low = 0; low < width; low += Word.LIMB) {
      rams.add(ram(low, Math.min(Word.LIMB, width - low)));
    }
  }

  /** Each read port as a cell of its own, with the address at A and the data at Y. */
  List<YosysCell> readPorts() {
    int bits = cell.number("ABITS");
    return IntStream.range(0, cell.number("RD_PORTS"))
        .mapToObj(
            i ->
                Map.of(
                    "A", cell.port("RD_ADDR").subList(i * bits, (i + 1) * bits),
                    "Y", cell.port("RD_DATA").subList(i * width, (i + 1) * width)))
        .map(ports -> new YosysCell(TYPE, Map.of(), ports, cell.source()))
        .toList();
  }

  Word read(Word address) {
    Wire index = index(address);
    return new Word(rams.stream().map(ram -> ram.read(index)).toList());
  }

  void connectWritePort() {
    if (cell.number("WR_PORTS") == 0) {
      return;
    }
    Word address = signals.read(cell, "WR_ADDR");
    Word enables = signals.read(cell, "WR_EN");
    Word data = signals.read(cell, "WR_DATA");
    if (cell.port("WR_EN").stream().distinct().count() > 1) {
      data =
          data.zip(enables, Wire::and).zip(read(address).zip(enables.not(), Wire::and), Wire::or);
    }
    Wire index = index(address);
    Wire writes = enables.any().and(index.ult(index.constant(cell.number("SIZE"))));
    for (int i = 0; i < rams.size(); i++) {
      rams.get(i).write(writes, index, data.limbs().get(i));
    }
  }

  /** The position of a word. A lowest address that is negative makes addresses wrap. */
  private Wire index(Word address) {
    int offset = cell.number("OFFSET");
    return address.resize(Word.LIMB, offset < 0).wire().sub(m.constant(Word.LIMB, offset));
  }

  private RamPorts ram(int low, int bits) {
    String name = cell.text("MEMID").replace("\\", "");
    int size = cell.number("SIZE");
    if (cell.text("INIT").chars().allMatch(digit -> digit == 'x')) {
      return m.ram(name, bits, size);
    }
    long[] contents = new long[size];
    Arrays.setAll(contents, word -> cell.bits("INIT", word * width + low, bits));
    return m.ram(name, bits, size, contents);
  }
}
