package lidc.ir.ports;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.PortSlice;
import lidc.ir.ports.Pin.Direction;

/**
 * The ports of a top module, sorted by their names alone into channels and arrays. It therefore
 * serves functions, systems and Verilog that lidc reads back.
 *
 * @param ports all of them, whole, by name
 * @param others those that belong to no channel and no array
 */
public record PortRoles(
    Map<String, Pin> ports, List<Channel> channels, List<Array> arrays, List<Pin> others) {
  public static final String START = "start";
  public static final String DONE = "done";

  private static final Pattern VALID = Pattern.compile("(.+)(_t?)valid");
  private static final Pattern ADDRESS = Pattern.compile("(.+)_[rw]addr");

  /** At most 64 bits of a port. */
  public record Field(PortSlice bits, boolean isWhole) {
    static List<Field> of(Pin port) {
      var fields = new ArrayList<Field>();
      for (int low = 0; low < port.width(); low += Long.SIZE) {
        var bits = new PortSlice(port.name(), low, Math.min(Long.SIZE, port.width() - low));
        fields.add(new Field(bits, port.width() <= Long.SIZE));
      }
      return fields;
    }

    public String name() {
      return isWhole ? bits.port() : bits.name();
    }

    public int width() {
      return bits.width();
    }
  }

  /** A handshake, with the names of its two ports. */
  public record Channel(
      String name, boolean isInput, String valid, String ready, List<Field> payload) {
    public boolean isCall() {
      return (name.equals(START) && isInput) || (name.equals(DONE) && !isInput);
    }
  }

  /** An outside memory. The fields of a port that it lacks are empty. */
  public record Array(
      String name, int addressWidth, List<Field> read, List<Field> written, List<Field> strobes) {
    public List<Field> data() {
      return read.isEmpty() ? written : read;
    }
  }

  public static PortRoles of(NetModule top) {
    var ports = new LinkedHashMap<String, Pin>();
    top.inputs().forEach(port -> add(ports, port, Direction.IN));
    top.outputs().forEach(port -> add(ports, port, Direction.OUT));
    var left = new LinkedHashMap<>(ports);
    var arrays = new ArrayList<Array>();
    var channels = new ArrayList<Channel>();
    for (String name : ports.keySet()) {
      Matcher address = ADDRESS.matcher(name);
      Matcher valid = VALID.matcher(name);
      if (address.matches() && left.containsKey(name)) {
        takeArray(address.group(1), left).ifPresent(arrays::add);
      } else if (valid.matches() && left.containsKey(name)) {
        takeChannel(valid.group(1), valid.group(1) + valid.group(2), left).ifPresent(channels::add);
      }
    }
    channels.replaceAll(channel -> withScalars(channel, left));
    return new PortRoles(ports, channels, arrays, List.copyOf(left.values()));
  }

  public boolean hasCalls() {
    return channels.stream().filter(Channel::isCall).count() == 2;
  }

  public boolean hasStreams() {
    return !channels.stream().allMatch(Channel::isCall);
  }

  private static void add(Map<String, Pin> ports, Port port, Direction direction) {
    PortSlice slice = PortSlice.of(port.name(), port.width());
    ports.put(slice.port(), new Pin(slice.port(), direction, slice.end()));
  }

  private static Optional<Array> takeArray(String name, Map<String, Pin> left) {
    Pin readAddress = left.get(name + "_raddr");
    Pin writeAddress = left.get(name + "_waddr");
    Pin address = readAddress == null ? writeAddress : readAddress;
    boolean reads = hasPort(name + "_r", true, left);
    boolean writes = hasPort(name + "_w", false, left);
    if (address == null || address.width() > Long.SIZE || !(reads || writes)) {
      return Optional.empty();
    }
    List<Field> read = reads ? takePort(name + "_r", left) : List.of();
    List<Field> written = writes ? takePort(name + "_w", left) : List.of();
    List<Field> strobes = take(left, pin -> writes && pin.name().equals(name + "_wstrb"));
    return Optional.of(new Array(name, address.width(), read, written, strobes));
  }

  private static boolean hasPort(String stem, boolean isRead, Map<String, Pin> left) {
    Pin enable = left.get(stem + "en");
    Pin address = left.get(stem + "addr");
    Pin data = left.get(stem + "data");
    return enable != null
        && !enable.isInput()
        && enable.width() == 1
        && address != null
        && !address.isInput()
        && data != null
        && data.isInput() == isRead;
  }

  private static List<Field> takePort(String stem, Map<String, Pin> left) {
    left.remove(stem + "en");
    left.remove(stem + "addr");
    return take(left, pin -> pin.name().equals(stem + "data"));
  }

  private static Optional<Channel> takeChannel(String name, String stem, Map<String, Pin> left) {
    Pin valid = left.get(stem + "valid");
    Pin ready = left.get(stem + "ready");
    if (valid == null
        || ready == null
        || valid.isInput() == ready.isInput()
        || valid.width() + ready.width() != 2) {
      return Optional.empty();
    }
    left.remove(valid.name());
    left.remove(ready.name());
    List<String> payload = List.of(stem + "data", stem + "last");
    return Optional.of(
        new Channel(
            name,
            valid.isInput(),
            valid.name(),
            ready.name(),
            take(left, pin -> pin.isInput() == valid.isInput() && payload.contains(pin.name()))));
  }

  private static Channel withScalars(Channel channel, Map<String, Pin> left) {
    if (!channel.isCall() || !channel.payload().isEmpty()) {
      return channel;
    }
    String names = channel.isInput() ? "arg_.+" : "(result|status)_*|out_.+";
    List<Field> scalars =
        take(left, pin -> pin.isInput() == channel.isInput() && pin.name().matches(names));
    return new Channel(
        channel.name(), channel.isInput(), channel.valid(), channel.ready(), scalars);
  }

  private static List<Field> take(Map<String, Pin> left, Predicate<Pin> wanted) {
    List<Field> fields =
        left.values().stream().filter(wanted).flatMap(pin -> Field.of(pin).stream()).toList();
    left.values().removeIf(wanted);
    return fields;
  }
}
