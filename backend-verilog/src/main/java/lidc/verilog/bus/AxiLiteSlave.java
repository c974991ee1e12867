package lidc.verilog.bus;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusChannel;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Words that an AXI4-Lite master reads and writes. Any other address reads as 0. */
final class AxiLiteSlave {
  private final ModuleBuilder m;
  private final Wire writes;
  private final Wire writeWord;
  private final Wire data;
  private final Wire strobes;
  private final Wire reads;
  private final Wire readWord;
  private final Register answer;
  private final List<Wire> shown = new ArrayList<>();

  AxiLiteSlave(ModuleBuilder m, BusPins pins, AxiMap.Port port) {
    this.m = m;
    Register addressed = m.register("control_addressed", 1, 0);
    Register responding = m.register("control_responding", 1, 0);
    Wire addresses = pins.handshake(port.writeAddress(), addressed.or(responding).not());
    writes = pins.handshake(port.writeData(), addressed);
    Wiring.flag(addressed, addresses, writes);
    Wiring.flag(responding, writes, pins.handshake(port.writeResponse(), responding));
    writeWord = Wiring.delayed(m, "control_word", addresses, word(pins, port.writeAddress()));
    data = pins.input(port.writeData().field("data"));
    strobes = pins.input(port.writeData().field("strb"));
    pins.tie(port.writeResponse().field("resp"), 0);

    Register answering = m.register("control_answering", 1, 0);
    answer = m.register("control_answer", Integer.SIZE);
    reads = pins.handshake(port.readAddress(), answering.not());
    readWord = word(pins, port.readAddress());
    Wiring.flag(answering, reads, pins.handshake(port.readData(), answering));
    pins.drive(port.readData().field("data"), answer);
    pins.tie(port.readData().field("resp"), 0);
  }

  private static Wire word(BusPins pins, BusChannel channel) {
    Wire address = pins.input(channel.field("addr"));
    return address.high(address.width() - 2);
  }

  /** High when one bit of a word is written with 1. */
  Wire sets(int offset, int bit) {
    return isWritten(offset, bit / Byte.SIZE).and(data.bit(bit));
  }

  Wire isRead(int offset) {
    return reads.and(readWord.eq(offset / AxiMap.WORD_BYTES));
  }

  /** Bits of one byte that keep what is written to them, and are 0 after reset. */
  Wire register(String name, int offset, int low, int width) {
    Register register = m.register(name, width, 0);
    register.loadWhen(isWritten(offset, low / Byte.SIZE), data.slice(low + width - 1, low));
    return register;
  }

  /** Lets a value be read at bit {@code low} of a word. */
  void show(int offset, int low, Wire value) {
    Wire isChosen = readWord.eq(offset / AxiMap.WORD_BYTES);
    shown.add(value.and(isChosen.replicate(value.width())).zext(Integer.SIZE).shl(low));
  }

  /** Ends the list of what can be read. */
  void finish() {
    answer.loadWhen(reads, ModuleBuilder.tree(shown, Wire::or));
  }

  private Wire isWritten(int offset, int byteNumber) {
    return writes.and(writeWord.eq(offset / AxiMap.WORD_BYTES)).and(strobes.bit(byteNumber));
  }
}
