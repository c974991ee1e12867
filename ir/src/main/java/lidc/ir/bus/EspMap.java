package lidc.ir.bus;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Signature;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pin.Direction;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/**
 * The socket of an ESP accelerator. Arguments are configuration registers. Its memory holds the
 * arrays that are read, then those that are only written, then the results, each from a new beat.
 */
public final class EspMap implements BusMap {
  public static final Pin CONF_DONE = new Pin("conf_done", Direction.IN, 1);
  public static final Pin ACC_DONE = new Pin("acc_done", Direction.OUT, 1);
  public static final Pin DEBUG = new Pin("debug", Direction.OUT, 32);

  private static final String REGISTER = "conf_info_";
  private static final int MOST_REGISTERS = 14;
  private static final long MOST_BYTES = 1L << Integer.SIZE;

  /** The place of an array or a result in the accelerator's memory, in bytes. */
  public record Placed(String name, long offset, long bytes) {}

  private final BusPlan plan;
  private final Map<BusArray, Placed> arrays = new LinkedHashMap<>();
  private final Map<BusValue, Placed> results = new LinkedHashMap<>();
  private long bytes;

  private EspMap(BusPlan plan) {
    this.plan = plan;
    plan.usedArrays().stream()
        .sorted(Comparator.comparing(array -> !array.whole().read()))
        .forEach(array -> arrays.put(array, place(array.name(), array.bytes())));
    plan.results().forEach(result -> results.put(result, place(result.port(), result.bytes())));
  }

  /** Rejects a function that does not fit the socket. */
  public static EspMap of(BusPlan plan, Function top, Diagnostics diagnostics) {
    for (int i = 0; i < plan.inputs().size(); i++) {
      BusValue input = plan.inputs().get(i);
      String name = "'" + input.scalar().name() + "'";
      Location at =
          input.scalar().origin() instanceof Signature.FromParameter parameter
              ? top.parameters().get(parameter.index()).location()
              : ((Signature.FromGlobal) input.scalar().origin()).variable().location();
      if (input.width() > Integer.SIZE) {
        diagnostics.error(
            at,
            name
                + " has "
                + input.width()
                + " bits, but a configuration register of ESP has at most 32; split it, or pass it in an array");
      }
      if (i == MOST_REGISTERS) {
        diagnostics.error(
            at,
            name
                + " would be the 15th configuration register, but ESP has 14; pass some arguments in an array");
      }
    }
    var map = new EspMap(plan);
    if (map.bytes > MOST_BYTES) {
      diagnostics.error(
          top.location(),
          "the arrays take " + map.bytes + " bytes, but an ESP accelerator can address 4 GB");
    }
    diagnostics.stopIfErrors();
    return map;
  }

  private Placed place(String name, long size) {
    var placed = new Placed(name, bytes, size);
    int beat = plan.options().beatBytes();
    bytes += (size + beat - 1) / beat * beat;
    return placed;
  }

  @Override
  public BusPlan plan() {
    return plan;
  }

  public Placed placeOf(BusArray array) {
    return requireNonNull(arrays.get(array));
  }

  public Placed placeOf(BusValue result) {
    return requireNonNull(results.get(result));
  }

  /** All that the memory holds, by offset. */
  public List<Placed> layout() {
    return Stream.concat(arrays.values().stream(), results.values().stream()).toList();
  }

  public long bytes() {
    return bytes;
  }

  /** The name of an input's register in the accelerator's description. */
  public static String registerName(BusValue input) {
    return input.port().substring("arg_".length());
  }

  public static Pin register(BusValue input) {
    return new Pin(REGISTER + registerName(input), Direction.IN, input.width());
  }

  public BusChannel readControl() {
    return control("dma_read_ctrl_");
  }

  public BusChannel readData() {
    return BusChannel.of("dma_read_chnl_", Direction.IN).with("data", plan.options().width());
  }

  public BusChannel writeControl() {
    return control("dma_write_ctrl_");
  }

  public BusChannel writeData() {
    return BusChannel.of("dma_write_chnl_", Direction.OUT).with("data", plan.options().width());
  }

  private static BusChannel control(String prefix) {
    return BusChannel.of(prefix, Direction.OUT)
        .with("data_index", 32)
        .with("data_length", 32)
        .with("data_size", 3);
  }

  @Override
  public List<BusChannel> channels() {
    return List.of(readControl(), readData(), writeControl(), writeData());
  }

  @Override
  public Map<Pin, Pin> otherPins() {
    var pins = new LinkedHashMap<Pin, Pin>();
    pins.put(CONF_DONE, CONF_DONE);
    plan.inputs().forEach(input -> pins.put(register(input), CONF_DONE));
    pins.put(ACC_DONE, ACC_DONE);
    pins.put(DEBUG, DEBUG);
    return pins;
  }
}
