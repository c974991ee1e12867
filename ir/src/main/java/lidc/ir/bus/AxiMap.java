package lidc.ir.bus;

import static java.util.Comparator.comparingInt;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Signature;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.VerilogNames;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pin.Direction;

/** An AXI4-Lite slave with the registers of Vitis HLS, and an AXI4 master for the arrays. */
public final class AxiMap implements BusMap {
  public static final int CONTROL = 0x00;
  public static final int GLOBAL_INTERRUPT_ENABLE = 0x04;
  public static final int INTERRUPT_ENABLE = 0x08;
  public static final int INTERRUPT_STATUS = 0x0c;

  // The bits of CONTROL.
  public static final int START = 0;
  public static final int DONE = 1;
  public static final int IDLE = 2;
  public static final int READY = 3;
  public static final int AUTO_RESTART = 7;
  public static final int INTERRUPTING = 9;

  // The bits of the register at errorOffset().
  public static final int READ_FAILED = 0;
  public static final int WRITE_FAILED = 1;
  public static final int MISALIGNED = 2;

  /** The value of {@code awburst} and {@code arburst} for rising addresses. */
  public static final int INCREMENTING = 1;

  public static final int WORD_BYTES = 4;
  public static final Pin INTERRUPT = new Pin(VerilogNames.legal("interrupt"), Direction.OUT, 1);

  private static final int FIRST_FIELD = 0x10;

  /** Registers in a row, lowest word first, and one more word after them. */
  public sealed interface Field {
    String name();

    int offset();

    int width();

    default int words() {
      return (width() + Integer.SIZE - 1) / Integer.SIZE;
    }

    /** The word after the value. For an output, its bit 0 says that the value is new. */
    default int end() {
      return offset() + words() * WORD_BYTES;
    }
  }

  /** An argument, or a result. */
  public record ValueField(String name, int offset, BusValue value) implements Field {
    @Override
    public int width() {
      return value.width();
    }

    public boolean isInput() {
      return value.pins().get(0).isInput();
    }
  }

  /** Where an array starts. */
  public record AddressField(String name, int offset, BusArray array) implements Field {
    @Override
    public int width() {
      return Long.SIZE;
    }
  }

  /** The five channels of AXI. */
  public record Port(
      BusChannel writeAddress,
      BusChannel writeData,
      BusChannel writeResponse,
      BusChannel readAddress,
      BusChannel readData) {
    List<BusChannel> channels() {
      return List.of(writeAddress, writeData, writeResponse, readAddress, readData);
    }
  }

  private final BusPlan plan;
  private final List<Field> fields = new ArrayList<>();

  public AxiMap(BusPlan plan) {
    this.plan = plan;
    var names = new Namespace();
    Stream.concat(plan.inputs().stream(), plan.outputs().stream())
        .map(BusValue::port)
        .forEach(names::claim);
    var origins = new LinkedHashSet<Signature.Origin>();
    plan.inputs().forEach(input -> origins.add(input.scalar().origin()));
    plan.arrays().forEach(array -> origins.add(array.whole().origin()));
    plan.outputs().forEach(output -> origins.add(output.scalar().origin()));
    for (Signature.Origin origin : origins.stream().sorted(comparingInt(AxiMap::rank)).toList()) {
      Stream.concat(plan.inputs().stream(), plan.outputs().stream())
          .filter(value -> value.scalar().origin().equals(origin))
          .forEach(value -> fields.add(new ValueField(value.port(), errorOffset(), value)));
      for (BusArray array : plan.arrays()) {
        if (array.whole().origin().equals(origin)) {
          String name = names.claimWithUnderscores(VerilogNames.legal("arg_" + array.name()));
          fields.add(new AddressField(name, errorOffset(), array));
        }
      }
    }
  }

  /** The return value, the parameters in their order, the globals, the status. */
  private static int rank(Signature.Origin origin) {
    if (origin instanceof Signature.FromParameter parameter) {
      return parameter.index();
    }
    if (origin instanceof Signature.FromResult) {
      return -1;
    }
    return Integer.MAX_VALUE - (origin instanceof Signature.FromGlobal ? 1 : 0);
  }

  @Override
  public BusPlan plan() {
    return plan;
  }

  /** By offset. */
  public List<Field> fields() {
    return List.copyOf(fields);
  }

  /** The last register, which says what went wrong on the bus. */
  public int errorOffset() {
    return fields.isEmpty() ? FIRST_FIELD : fields.get(fields.size() - 1).end() + WORD_BYTES;
  }

  public Port control() {
    String stem = "s_axi_control_";
    int addressWidth = Integer.SIZE - Integer.numberOfLeadingZeros(errorOffset());
    return new Port(
        BusChannel.of(stem + "aw", Direction.IN).with("addr", addressWidth),
        BusChannel.of(stem + "w", Direction.IN).with("data", Integer.SIZE).with("strb", WORD_BYTES),
        BusChannel.of(stem + "b", Direction.OUT).with("resp", 2),
        BusChannel.of(stem + "ar", Direction.IN).with("addr", addressWidth),
        BusChannel.of(stem + "r", Direction.OUT).with("data", Integer.SIZE).with("resp", 2));
  }

  /** A function that uses no array has no master. */
  public Optional<Port> master() {
    String stem = "m_axi_gmem_";
    int width = plan.options().width();
    return plan.usedArrays().isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Port(
                bursts(stem + "aw"),
                BusChannel.of(stem + "w", Direction.OUT)
                    .with("data", width)
                    .with("strb", width / Byte.SIZE)
                    .with("last", 1),
                BusChannel.of(stem + "b", Direction.IN).with("id", 1).with("resp", 2),
                bursts(stem + "ar"),
                BusChannel.of(stem + "r", Direction.IN)
                    .with("id", 1)
                    .with("data", width)
                    .with("resp", 2)
                    .with("last", 1)));
  }

  private static BusChannel bursts(String prefix) {
    return BusChannel.of(prefix, Direction.OUT)
        .with("id", 1)
        .with("addr", Long.SIZE)
        .with("len", 8)
        .with("size", 3)
        .with("burst", 2)
        .with("lock", 1)
        .with("cache", 4)
        .with("prot", 3)
        .with("qos", 4);
  }

  @Override
  public List<BusChannel> channels() {
    Stream<BusChannel> buses =
        Stream.concat(Stream.of(control()), master().stream())
            .flatMap(port -> port.channels().stream());
    return Stream.concat(buses, plan.kernel().streams().stream().map(BusChannel::of)).toList();
  }

  @Override
  public Map<Pin, Pin> otherPins() {
    return Map.of(INTERRUPT, INTERRUPT);
  }
}
