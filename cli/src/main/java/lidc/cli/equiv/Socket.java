package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.PortSlice;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.PortRoles;
import lidc.ir.ports.PortRoles.Array;
import lidc.ir.ports.PortRoles.Channel;
import lidc.ir.ports.PortRoles.Field;
import org.jspecify.annotations.Nullable;

/**
 * One side with its own queues and its own copy of each array. Outside their promised cycles its
 * data inputs carry whatever the {@link Miter} is given.
 */
final class Socket {
  static final String INNER = "dut";
  static final String CALLS = "open_calls";
  static final String CALL_COUNT = "calls";
  static final String QUEUE = "_queue";
  static final String ESCAPES = "escapes";

  // Ports, each after the name of its channel or array.
  static final String WILLING = "_willing";
  static final String MOVES = "_moves";
  static final String CAN_MOVE = "_can_move";
  static final String EMPTY = "_empty";
  static final String FULL = "_full";
  static final String ADDRESS = "_address";
  static final String READS = "_reads";
  static final String READ_AT = "_read_at";

  private static final int CALL_BITS = 8;
  private static final int WIDEST_ADDRESS = 20;
  private static final int WINDOW_BITS = 5;

  private final ModuleBuilder m;
  private final Plug design;
  private final Side side;
  private final int slack;
  private final Map<String, Assumption> assumptions;
  private final List<Wire> escapes = new ArrayList<>();
  private Wire starts;
  private Wire ends;

  private Socket(Side side, int slack, Map<String, Assumption> assumptions) {
    this.side = side;
    this.slack = slack;
    this.assumptions = assumptions;
    m = new ModuleBuilder("socket");
    design = new Plug(m, INNER, side.module());
    starts = m.bit(false);
    ends = starts;
  }

  /** {@code slack} is the number of tokens by which a stream of one side may lead the other's. */
  static NetModule of(Side side, PortRoles roles, int slack, Map<String, Assumption> assumptions) {
    var socket = new Socket(side, slack, assumptions);
    ModuleBuilder m = socket.m;
    for (Channel channel : roles.channels()) {
      if (channel.isInput()) {
        socket.feed(channel);
      } else {
        socket.drain(channel);
      }
    }
    roles.arrays().forEach(socket::serve);
    socket.design.connect();
    Register calls = m.register(CALL_COUNT, roles.hasCalls() ? CALL_BITS : 0, 0);
    calls.loadWhen(socket.starts.xor(socket.ends), socket.starts.mux(calls.add(1), calls.sub(1)));
    m.output(CALLS, calls);
    m.output(ESCAPES, m.anyOf(socket.escapes));
    return m.build();
  }

  /** The address bits that are modelled; of an unsized array only the first elements are. */
  static int modelledBits(Array array) {
    return array.addressWidth() > WIDEST_ADDRESS ? WINDOW_BITS : array.addressWidth();
  }

  /** The port of a field of a token or an element, on its way in. */
  static String given(String owner, int field) {
    return owner + "_given" + field;
  }

  /** The same, on its way out. */
  static String shown(String owner, int field) {
    return owner + "_shown" + field;
  }

  static String contents(Array array, int field) {
    return array.name() + "_contents" + field;
  }

  private List<Wire> inputs(String owner, List<Field> fields) {
    return IntStream.range(0, fields.size())
        .mapToObj(i -> m.input(given(owner, i), fields.get(i).width()))
        .toList();
  }

  private void feed(Channel channel) {
    String name = channel.name();
    var queue = new TokenQueue(m, name + QUEUE, channel.isCall() ? 1 : slack);
    Wire valid = queue.hasToken().and(m.reset().not());
    Wire taken = valid.and(design.bit(channel.ready()));
    List<Wire> oldest =
        queue.connect(m.input(name + MOVES, 1), inputs(name, channel.payload()), taken);
    design.drive(channel.valid(), valid);
    for (int i = 0; i < oldest.size(); i++) {
      Field field = channel.payload().get(i);
      design.drive(field.bits(), assumed(field.name(), oldest.get(i)));
    }
    m.output(name + CAN_MOVE, queue.isFull().not().or(taken));
    m.output(name + EMPTY, queue.hasToken().not());
    m.output(name + FULL, queue.isFull());
    starts = channel.isCall() ? taken : starts;
  }

  /** A proof may start from any word in a queue or an array, so the range applies behind it. */
  private Wire assumed(String name, Wire value) {
    Assumption range = assumptions.get(name);
    return range == null ? value : range.apply(value);
  }

  private void drain(Channel channel) {
    String name = channel.name();
    Wire willing = m.input(name + WILLING, 1);
    Wire moves = m.input(name + MOVES, 1);
    Wire valid = design.bit(channel.valid());
    List<Wire> token = channel.payload().stream().map(field -> design.read(field.bits())).toList();
    if (channel.isCall() || slack == 1) {
      design.drive(channel.ready(), valid.mux(moves, willing));
    } else {
      var queue = new TokenQueue(m, name + QUEUE, slack - 1);
      Wire ready = willing.and(queue.isFull().not());
      design.drive(channel.ready(), ready);
      token = queue.connect(valid.and(ready), token, moves);
      valid = queue.hasToken();
    }
    m.output(name + CAN_MOVE, valid);
    for (int i = 0; i < token.size(); i++) {
      m.output(shown(name, i), token.get(i));
    }
    ends = channel.isCall() ? moves : ends;
  }

  /** One port of an array: whether it is used, and where. */
  private record Access(Wire enable, Wire address) {}

  private Access access(Array array, String letter, boolean exists) {
    int bits = modelledBits(array);
    if (!exists) {
      return new Access(m.bit(false), m.constant(bits, 0));
    }
    String stem = array.name() + "_" + letter;
    Wire enable = design.bit(stem + "en").and(m.reset().not());
    Wire address = design.read(new PortSlice(stem + "addr", 0, array.addressWidth()));
    Wire isOutside = address.high(address.width() - bits).any();
    escapes.add(enable.and(isOutside));
    return new Access(enable, address.low(bits));
  }

  private void serve(Array array) {
    String name = array.name();
    Access read = access(array, "r", !array.read().isEmpty());
    Access write = access(array, "w", !array.written().isEmpty());
    Wire isSet = m.input(name + MOVES, 1);
    Wire address = m.input(name + ADDRESS, modelledBits(array));
    List<Wire> given = inputs(name, array.data());
    Wire collides = write.enable().and(write.address().eq(read.address()));
    Wire isPromised = delayed(name + "_promised", read.enable().and(collides.not()), null);
    m.output(name + READS, read.enable());
    m.output(name + READ_AT, read.address());
    for (int i = 0; i < given.size(); i++) {
      Wire noise = given.get(i);
      RamPorts ram = m.ram(contents(array, i), noise.width(), 1 << modelledBits(array));
      Wire written =
          array.written().isEmpty() ? noise : merged(array, i, ram.read(write.address()));
      ram.write(
          isSet.or(write.enable()), isSet.mux(address, write.address()), isSet.mux(noise, written));
      m.output(shown(name, i), ram.read(address));
      if (!array.read().isEmpty()) {
        Wire word = delayed(name + "_word" + i, ram.read(read.address()), read.enable());
        design.drive(array.read().get(i).bits(), isPromised.mux(assumed(name, word), noise));
      }
    }
  }

  /** A value after the memory's latency. Without an enable it is a flag, which reset clears. */
  private Wire delayed(String name, Wire value, @Nullable Wire enable) {
    Wire last = value;
    for (int stage = 0; stage < side.memoryLatency(); stage++) {
      Register next = enable == null ? m.register(name, 1, 0) : m.register(name, value.width());
      next.loadWhen(enable == null || stage > 0 ? m.bit(true) : enable, last);
      last = next;
    }
    return last;
  }

  private Wire merged(Array array, int field, Wire old) {
    PortSlice bits = array.written().get(field).bits();
    Wire word = design.read(bits);
    if (array.strobes().isEmpty()) {
      return word;
    }
    String strobes = array.strobes().get(0).bits().port();
    Wire mask = m.constant(0, 0);
    for (int low = bits.low(); low < bits.end(); low += Byte.SIZE) {
      Wire strobe = design.read(new PortSlice(strobes, low / Byte.SIZE, 1)).zext(1);
      mask = strobe.replicate(Math.min(Byte.SIZE, bits.end() - low)).concat(mask);
    }
    return word.and(mask).or(old.and(mask.not()));
  }
}
