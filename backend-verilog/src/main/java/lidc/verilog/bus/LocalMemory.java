package lidc.verilog.bus;

import static java.util.Collections.nCopies;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.bus.BusArray;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Ram;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Wire;
import org.jspecify.annotations.Nullable;

/**
 * The RAMs of one slot. Their ports are the function's while the slot is valid, and the DMA's
 * otherwise. An element lies across columns, each of which can be written alone.
 */
final class LocalMemory {
  /** What is read for the function, by bank and lane. It lasts until the next read. */
  final List<List<Wire>> readData = new ArrayList<>();

  private final ModuleBuilder m;
  private final BusArray array;
  private final Slot slot;
  private final Cursor cursor;
  private final int columnBytes;
  private final int depth;

  /**
   * Builds it. The accesses are given by bank, if there are any, and are enabled only while the
   * slot is valid.
   *
   * @param sweep if it is given, each write leaves a mark, and only marked bytes are stored
   */
  LocalMemory(
      ModuleBuilder m,
      String name,
      BusArray array,
      Slot slot,
      List<Access> reads,
      List<Access> writes,
      @Nullable Sweep sweep) {
    this.m = m;
    this.array = array;
    this.slot = slot;
    columnBytes = array.whole().partial() ? 1 : array.pieceBytes();
    depth = (int) array.partition().bankDepth();
    List<Job> jobs = Stream.concat(slot.load.stream(), slot.store.stream()).toList();
    cursor =
        new Cursor(
            m,
            name,
            array,
            m.anyOf(jobs.stream().map(Job::step).toList()),
            m.anyOf(jobs.stream().map(Job::finished).toList()));
    slot.written.drive(m.anyOf(writes.stream().map(Access::enable).toList()));
    var pieces = new ArrayList<List<Wire>>();
    var strobes = new ArrayList<List<Wire>>();
    for (int bank = 0; bank < array.banks().size(); bank++) {
      String stem = array.banks().size() == 1 ? name : name + "_" + bank;
      Optional<Access> read = reads.stream().skip(bank).findFirst();
      Optional<Access> write = writes.stream().skip(bank).findFirst();
      var columns = new ArrayList<Wire>();
      for (int first = 0; first < array.elementBytes(); first += columnBytes) {
        columns.add(column(stem, bank, first, read, write));
      }
      readData.add(grouped(columns, array.wordBytes() / columnBytes));
      pieces.add(grouped(columns, array.pieceBytes() / columnBytes));
      if (sweep != null) {
        strobes.add(marks(stem, bank, write.orElseThrow(), sweep));
      }
    }
    slot.store.ifPresent(
        job -> {
          Wire bank = Wiring.delayed(m, name + "_shown_bank", job.step(), cursor.bank);
          Wire piece = Wiring.delayed(m, name + "_shown_piece", job.step(), cursor.piece);
          job.data().drive(select(pieces, bank, piece).zext(job.data().width()));
          job.strobes()
              .drive(strobes.isEmpty() ? job.strobes().constant(-1) : select(strobes, bank, piece));
        });
  }

  private static Wire select(List<List<Wire>> choices, Wire bank, Wire piece) {
    return Wiring.numbered(
        bank, choices.stream().map(each -> Wiring.numbered(piece, each)).toList());
  }

  private static List<Wire> grouped(List<Wire> parts, int size) {
    return IntStream.range(0, parts.size() / size)
        .mapToObj(i -> Wiring.joined(parts.subList(i * size, (i + 1) * size)))
        .toList();
  }

  /** The RAM of the bytes from {@code first} on in each element. Gives what it reads. */
  private Wire column(
      String stem, int bank, int first, Optional<Access> read, Optional<Access> write) {
    int width = Math.min(columnBytes * Byte.SIZE, array.memory().width());
    String name = stem + (columnBytes == array.elementBytes() ? "_words" : "_byte_" + first);
    RamPorts ram = m.ram(name, width, depth);
    ram.hint(Ram.Hint.NO_COLLISIONS);
    int inWord = first % array.wordBytes() * Byte.SIZE;
    int inPiece = first % array.pieceBytes() * Byte.SIZE;
    ram.write(
        either(
            write.map(access -> writes(access, first)),
            slot.load.map(job -> reaches(job, bank, first))),
        address(write, slot.load),
        byOwner(
            write.map(
                access ->
                    access.data().get(first / array.wordBytes()).slice(inWord + width - 1, inWord)),
            slot.load.map(job -> job.data().slice(inPiece + width - 1, inPiece))));
    return ram.readRegistered(
        either(read.map(Access::enable), slot.store.map(Job::step)), address(read, slot.store));
  }

  /** The strobes of each piece of an element. Storing a byte clears its mark. */
  private List<Wire> marks(String stem, int bank, Access write, Sweep sweep) {
    Job store = slot.store.orElseThrow();
    int size = array.whole().partial() ? 1 : array.elementBytes();
    var bytes = new ArrayList<Wire>();
    for (int first = 0; first < array.elementBytes(); first += size) {
      RamPorts ram = m.ram(stem + "_marks", 1, depth);
      Wire address = address(Optional.of(write), slot.store);
      Wire sets = writes(write, first);
      ram.write(
          sets.or(reaches(store, bank, first + size - 1)).or(sweep.isActive()),
          sweep.isActive().mux(sweep.address().resize(address.width()), address),
          sets);
      bytes.addAll(nCopies(size, ram.readRegistered(store.step(), cursor.address)));
    }
    return grouped(bytes, array.pieceBytes());
  }

  private Wire writes(Access access, int byteNumber) {
    return access.strobes().isEmpty()
        ? access.enable()
        : access
            .enable()
            .and(
                access
                    .strobes()
                    .get(byteNumber / array.wordBytes())
                    .bit(byteNumber % array.wordBytes()));
  }

  private Wire reaches(Job job, int bank, int byteNumber) {
    return job.step()
        .and(cursor.bank.eq(bank))
        .and(cursor.piece.eq(byteNumber / array.pieceBytes()));
  }

  private Wire address(Optional<Access> access, Optional<Job> job) {
    return byOwner(
        access.map(each -> each.address().resize(cursor.address.width())),
        job.map(unused -> cursor.address));
  }

  private Wire either(Optional<Wire> ofFunction, Optional<Wire> ofDma) {
    return ofFunction.orElse(m.bit(false)).or(ofDma.orElse(m.bit(false)));
  }

  private Wire byOwner(Optional<Wire> ofFunction, Optional<Wire> ofDma) {
    return ofFunction.isPresent() && ofDma.isPresent()
        ? slot.valid.mux(ofFunction.get(), ofDma.get())
        : ofFunction.or(() -> ofDma).orElseThrow();
  }
}
