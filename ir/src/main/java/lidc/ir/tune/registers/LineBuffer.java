package lidc.ir.tune.registers;

import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.source.Location;
import lidc.ir.tune.Tuning;

/**
 * Builds the ring of words that serves a {@link Rows.Row}. Each iteration takes one word from it
 * and adds the source's. Where the ring does not have the word, the read goes to the array as
 * before.
 */
final class LineBuffer {
  private final Rows.Row row;
  private final Region.Loop loop;
  private final Dependences dependences;
  private final Edits edits;
  private final Location at;
  private final long mostTrips;

  /** The loop's body, or the arm that runs in all iterations but the last. */
  private final Region core;

  LineBuffer(Rows.Row row, Region.Loop loop, Dependences dependences, Edits edits) {
    this.row = row;
    this.loop = loop;
    this.dependences = dependences;
    this.edits = edits;
    at = row.read().location();
    mostTrips = dependences.subscripts().mostTrips(loop);
    core = dependences.places().of(row.read()).region();
  }

  void build(Tuning tuning) {
    Instruction read = row.read();
    Memory array = read.memory();
    var ring =
        new Memory(
            tuning.memoryName(array.name() + "_row"),
            Memory.Kind.INSIDE,
            array.width(),
            row.depth(),
            new long[0],
            array.location());
    tuning.add(ring);
    Type address = Type.integer(ring.addressWidth());
    Region.Loop outer = row.outer();
    Code code = edits.before(read);
    Value slot = count(loop, address, 1);
    if (outer != null && row.lag() != 0) {
      // The ring turns from run to run, so that a word's slot is free just when it has been read.
      slot = code.emit(Opcode.ADD, address, slot, count(outer, address, -row.lag()));
    }
    Variable word = edits.variable(ring.name(), read.type());
    code.set(word, code.read(ring, slot));
    Code fetch = code.when(outer == null ? isEarly(code) : wasNotKept(outer, code));
    fetch.set(word, fetch.read(array, read.operand(0)));
    edits.replace(read, code.get(word));
    Code end = edits.atEnd(core, at);
    end.write(ring, outer == null ? end.binary(Opcode.ADD, slot, row.lag()) : slot, row.source());
  }

  /** A counter from 0 that wraps. */
  private Value count(Region.Loop counted, Type type, long step) {
    Code code = edits.atStart(counted.body(), at);
    Variable counter = edits.variable("slot", type);
    edits.before(counted, at).set(counter, new Constant(type, 0));
    Value now = code.get(counter);
    code.set(counter, code.binary(Opcode.ADD, now, step));
    return now;
  }

  /**
   * Counts the iterations in {@code counter} up to a limit, and gives how many have gone before.
   */
  private Value countUpTo(long limit, Variable counter, Code code) {
    Type type = counter.shape().element();
    edits.before(loop, at).set(counter, new Constant(type, 0));
    Value now = code.get(counter);
    Value next = code.binary(Opcode.ADD, now, 1);
    code.set(
        counter,
        mostTrips <= limit
            ? next
            : code.emit(Opcode.SELECT, type, code.compare(Opcode.EQ, now, limit), now, next));
    return now;
  }

  private Value isEarly(Code code) {
    Variable column =
        edits.variable("column", Type.integer(Long.SIZE - Long.numberOfLeadingZeros(row.lag())));
    return code.compare(Opcode.NE, countUpTo(row.lag(), column, code), row.lag());
  }

  private Value startsAsExpected(Region.Loop outer, Code start) {
    Value index = row.read().operand(0);
    Variable expected = edits.variable("expected", index.type());
    edits.before(outer, at).set(expected, new Constant(index.type(), 0));
    var first = new FirstIteration(loop, dependences.places());
    Value isExpected =
        start.emit(Opcode.EQ, Type.I1, first.compute(index, start), start.get(expected));
    long step = dependences.subscripts().of(index).coefficient(new Affine.Iteration(loop.body()));
    start.set(
        expected,
        start.binary(Opcode.ADD, first.compute(row.source().operand(0), start), -row.lag() * step));
    return isExpected;
  }

  /** A run that is longer than the ring overwrites its own words, and so leaves none. */
  private Value wasNotKept(Region.Loop outer, Code code) {
    boolean fits = mostTrips <= row.depth();
    // With two bits more, a column before the first is beyond every count.
    var none = new Constant(Type.integer(Long.numberOfTrailingZeros(row.depth()) + 2), 0);
    Type type = none.type();
    Variable column = edits.variable("column", type);
    Variable kept = edits.variable("kept", type);
    Variable keeping = edits.variable("kept", type);
    edits.before(outer, at).set(kept, none);
    edits.atStart(outer.body(), at).set(keeping, none);
    if (!row.isProved()) {
      Code start = edits.before(loop, at);
      start.set(
          kept,
          start.emit(Opcode.SELECT, type, startsAsExpected(outer, start), start.get(kept), none));
    }
    Code ended = edits.after(loop, at);
    Value trips =
        loop.trips() > 0 && core.equals(loop.body()) && fits
            ? new Constant(type, loop.trips())
            : ended.get(column);
    ended.set(
        keeping,
        fits
            ? trips
            : ended.emit(
                Opcode.SELECT, type, ended.compare(Opcode.ULE, trips, row.depth()), trips, none));
    Code end = edits.atEnd(outer.body(), at);
    end.set(kept, end.get(keeping));

    Value now = countUpTo(row.depth() + 1, column, code);
    Value isBeyond =
        code.emit(Opcode.ULE, Type.I1, code.get(kept), code.binary(Opcode.ADD, now, -row.lag()));
    return fits || row.lag() <= 0
        ? isBeyond
        : code.emit(
            Opcode.OR,
            Type.I1,
            isBeyond,
            code.emit(Opcode.ULE, Type.I1, new Constant(type, row.depth()), now));
  }
}
