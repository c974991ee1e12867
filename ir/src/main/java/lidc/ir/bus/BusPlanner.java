package lidc.ir.bus;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.ir.ports.StreamPins;
import lidc.ir.source.Diagnostics;

/** Decides how each array of a kernel is buffered, and rejects those that cannot be. */
public final class BusPlanner {
  private static final long MOST_LOCAL_ELEMENTS = 1L << 22;

  /** Several accesses drift apart in a pipeline, so they get at least this part of a chunk. */
  private static final int DRIFT = 8;

  private final Function top;
  private final Kernel kernel;
  private final PortMap ports;
  private final BusOptions options;
  private final Diagnostics diagnostics;

  public BusPlanner(
      Function top, Kernel kernel, PortMap ports, BusOptions options, Diagnostics diagnostics) {
    this.top = top;
    this.kernel = kernel;
    this.ports = ports;
    this.options = options;
    this.diagnostics = diagnostics;
  }

  /**
   * Makes the plan.
   *
   * @param canPause whether the function's circuit can wait for a chunk
   */
  public BusPlan plan(String moduleName, boolean canPause) {
    Signature signature = kernel.signature();
    checkStreams();
    var patterns = new AccessPatterns(kernel);
    List<BusArray> arrays =
        signature.withWholeArrays().arrays().stream()
            .filter(array -> !array.memory().isStream())
            // A pause would take back a token that is on offer.
            .map(array -> array(array, patterns, canPause && ports.streams().isEmpty()))
            .toList();
    diagnostics.stopIfErrors();
    return new BusPlan(
        options,
        moduleName,
        ports,
        values(signature.inputs(), ports.arguments()),
        values(signature.outputs(), ports.results()),
        arrays);
  }

  private void checkStreams() {
    if (!ports.hasCalls()) {
      diagnostics.error(
          top.location(),
          "a free-running function has no calls for a bus to start; use --interface ram");
    } else if (options.protocol() == BusOptions.Protocol.ESP) {
      for (StreamPins stream : ports.streams()) {
        diagnostics.error(
            stream.memory().location(),
            "an ESP socket has no port for the stream '"
                + stream.memory().name()
                + "'; make it an array, or use --interface axi");
      }
    }
  }

  private List<BusValue> values(List<Signature.Scalar> words, List<Pin> pins) {
    var values = new ArrayList<BusValue>();
    int first = 0;
    for (int end = 1; end <= words.size(); end++) {
      if (end == words.size() || words.get(end).offset() == 0) {
        Signature.Scalar word = words.get(first);
        values.add(new BusValue(word, first, pins.subList(first, end), isAggregate(word.origin())));
        first = end;
      }
    }
    return values;
  }

  private boolean isAggregate(Signature.Origin origin) {
    if (origin instanceof Signature.FromParameter parameter) {
      return top.parameters().get(parameter.index()).shape().element().isVoid();
    }
    return origin instanceof Signature.FromGlobal global
        && global.variable().shape().element().isVoid();
  }

  private BusArray array(Signature.Array whole, AccessPatterns patterns, boolean canPause) {
    Memory memory = whole.memory();
    List<ArrayPins> banks =
        kernel.signature().arrays().stream()
            .filter(array -> array.origin().equals(whole.origin()))
            .map(array -> ports.array(array.memory()))
            .toList();
    int piece =
        Integer.lowestOneBit(
            alignment(whole.shape()) | Type.integer(memory.width()).bytes() | options.beatBytes());
    if (!whole.read() && !whole.written()) {
      return new BusArray(whole, banks, piece, 0, 0, false);
    }
    warnIfVolatile(memory, banks, patterns);
    boolean isCovered =
        whole.written() && banks.stream().allMatch(bank -> patterns.isOverwritten(bank.memory()));
    int chunk = options.chunk();
    long lookBack = banks.size() == 1 ? patterns.lookBack(memory) : Long.MAX_VALUE;
    if (canPause && memory.depth() > chunk && lookBack <= chunk / 2) {
      boolean isAlone = patterns.accesses(memory).size() == 1;
      int margin = (int) Math.max(lookBack, isAlone ? 0 : chunk / DRIFT);
      return new BusArray(whole, banks, piece, chunk, margin, isCovered && margin == 0);
    }
    checkSize(memory);
    return new BusArray(whole, banks, piece, (int) memory.depth(), 0, isCovered);
  }

  private void warnIfVolatile(Memory memory, List<ArrayPins> banks, AccessPatterns patterns) {
    if (banks.stream()
        .flatMap(bank -> patterns.accesses(bank.memory()).stream())
        .anyMatch(Instruction::isVolatile)) {
      diagnostics.warning(
          memory.location(),
          "'"
              + memory.name()
              + "' is volatile, but with --interface "
              + options.protocol().word()
              + " the function works on a local copy of it");
    }
  }

  private void checkSize(Memory memory) {
    String name = memory.name();
    if (memory.depth() == 0) {
      diagnostics.error(
          memory.location(),
          "--interface "
              + options.protocol().word()
              + " needs the size of '"
              + name
              + "'; declare it as '"
              + name
              + "[N]', or write '#pragma HLS interface port="
              + name
              + " depth=N' in the function");
    } else if (memory.depth() > MOST_LOCAL_ELEMENTS) {
      diagnostics.error(
          memory.location(),
          "'"
              + name
              + "' cannot pass through local memory in chunks, and its "
              + memory.depth()
              + " elements are more than the "
              + MOST_LOCAL_ELEMENTS
              + " that one can hold; access it in one loop, in rising order");
    }
  }

  /** What C promises that an object's address is a multiple of. */
  private static int alignment(Shape shape) {
    int largest =
        shape.element().isVoid()
            ? shape.members().stream().mapToInt(member -> alignment(member.shape())).max().orElse(1)
            : Integer.highestOneBit(shape.element().bytes());
    boolean isPacked =
        shape.members().stream()
            .anyMatch(
                member -> member.firstBit() % (alignment(member.shape()) * (long) Byte.SIZE) != 0);
    return isPacked ? 1 : largest;
  }
}
