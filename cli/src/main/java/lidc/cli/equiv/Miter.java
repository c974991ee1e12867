package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.StateWord;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.PortRoles;
import lidc.ir.ports.PortRoles.Array;
import lidc.ir.ports.PortRoles.Channel;
import lidc.ir.ports.PortRoles.Field;
import org.jspecify.annotations.Nullable;

/**
 * The wrapper around both sides. Each gets the same tokens, and an output leaves only when both
 * offer it, so back-pressure keeps them in step. Any values on the wrapper's inputs are a legal
 * behaviour of the outside. Between calls that outside may write the arrays.
 */
final class Miter {
  static final List<String> SIDES = List.of("a", "b");

  // Outputs, each of one bit.
  static final String DIFFERS = "differs";
  static final String ESCAPES = "escapes";
  static final String IDLE = "idle";
  static final String ALL_WILLING = "all_willing";

  /** After a channel's name: one side waits there for the other. */
  static final String LAGS = "_lags";

  /** Where a call stands, if both sides agree; each is an output. */
  enum Phase {
    RESTING,
    STARTING,
    ANSWERED
  }

  /** What an input means. */
  enum Role {
    /** A source offers a token, or a sink would take one. */
    WILLING,
    /** A field of that token, or of an element. */
    DATA,
    /** The outside writes an array. */
    WRITES,
    /** The element that it writes, and that is compared after a call. */
    ADDRESS
  }

  /** An input, and the channel or array that it is for. */
  record Input(String name, String owner, Role role, int width, @Nullable Assumption range) {}

  final Side a;
  final Side b;
  final PortRoles roles;
  final int slack;
  final Map<String, Assumption> assumptions;
  final List<Input> inputs = new ArrayList<>();
  final FlatNetlist netlist;
  final List<StateWord> state;

  private final ModuleBuilder m = new ModuleBuilder("equiv");
  private final List<InstancePorts> sockets = new ArrayList<>();
  private final List<Wire> willing = new ArrayList<>();
  private final List<Wire> differences = new ArrayList<>();
  private final Wire isChecked;

  /** {@code assumptions} are by the name of a field or an array. */
  Miter(Side a, Side b, PortRoles roles, int slack, Map<String, Assumption> assumptions) {
    this.a = a;
    this.b = b;
    this.roles = roles;
    this.slack = slack;
    this.assumptions = assumptions;
    for (Side side : List.of(a, b)) {
      sockets.add(
          m.instance(SIDES.get(sockets.size()), Socket.of(side, roles, slack, assumptions)));
    }
    Wire escapes = m.anyOf(outputs(Socket.ESCAPES));
    Register escaped = m.register("escaped", escapes.isConstant() ? 0 : 1, 0);
    escaped.next(escaped.or(escapes.low(escaped.width())));
    isChecked = m.reset().or(escaped.any()).not();
    roles.channels().forEach(this::addChannel);
    if (roles.hasCalls()) {
      addCalls();
    }
    m.output(DIFFERS, isChecked.and(m.anyOf(differences)));
    m.output(ESCAPES, escapes);
    m.output(ALL_WILLING, m.allOf(willing));
    netlist = FlatNetlist.of(m.build());
    state = StateWord.allOf(netlist);
  }

  /** The outputs that say that one side waits. */
  List<String> lags() {
    return roles.channels().stream().map(channel -> channel.name() + LAGS).toList();
  }

  /** The place in {@link #state} of a register of each socket, or of a RAM's first word. */
  int[] wordsOf(String name) {
    List<String> owners = state.stream().map(StateWord::owner).toList();
    return SIDES.stream().mapToInt(side -> owners.indexOf(side + "." + name)).toArray();
  }

  /** The same for one field of the arguments that wait for a call. */
  int[] queuedArgument(int field) {
    return wordsOf(TokenQueue.word(PortRoles.START + Socket.QUEUE, field, 1));
  }

  /** The same for one field of an array. */
  int[] wordsOf(Array array, int field) {
    return wordsOf(Socket.contents(array, field));
  }

  private List<Wire> outputs(String port) {
    return sockets.stream().map(socket -> socket.output(port)).toList();
  }

  private Wire both(String port, Function<Wire, Wire> test) {
    return m.allOf(outputs(port).stream().map(test).toList());
  }

  private Wire differ(String port) {
    return sockets.get(0).output(port).ne(sockets.get(1).output(port));
  }

  private void connect(String port, Wire value) {
    sockets.forEach(socket -> socket.connect(port, value));
  }

  private Wire input(String owner, String name, Role role, int width, @Nullable Assumption range) {
    inputs.add(new Input(name, owner, role, width, range));
    Wire value = m.input(name, width);
    return range == null ? value : range.apply(value);
  }

  private void give(String owner, List<Field> fields) {
    for (int i = 0; i < fields.size(); i++) {
      String name = Socket.given(owner, i);
      Field field = fields.get(i);
      connect(name, input(owner, name, Role.DATA, field.width(), assumptions.get(field.name())));
    }
  }

  private void addChannel(Channel channel) {
    String name = channel.name();
    Wire wants = input(name, name + Socket.WILLING, Role.WILLING, 1, null);
    willing.add(wants);
    Wire canMove = both(name + Socket.CAN_MOVE, wire -> wire);
    connect(name + Socket.MOVES, wants.and(canMove));
    m.output(name + Socket.MOVES, wants.and(canMove).and(m.reset().not()));
    Wire lags = differ(name + Socket.CAN_MOVE);
    if (channel.isInput()) {
      give(name, channel.payload());
      lags = lags.and(differ(name + Socket.EMPTY));
    } else {
      connect(name + Socket.WILLING, wants);
      differences.add(canMove.and(tokensDiffer(channel)));
    }
    m.output(name + LAGS, isChecked.and(lags));
  }

  /** Unless a call's status is zero, its other results mean nothing. */
  private Wire tokensDiffer(Channel channel) {
    var others = new ArrayList<Wire>();
    Wire statusDiffers = m.bit(false);
    Wire hasReturned = m.bit(true);
    for (int i = 0; i < channel.payload().size(); i++) {
      String port = Socket.shown(channel.name(), i);
      if (isStatus(channel.payload().get(i))) {
        statusDiffers = differ(port);
        hasReturned = sockets.get(0).output(port).eq(0);
      } else {
        others.add(differ(port));
      }
    }
    return statusDiffers.or(hasReturned.and(m.anyOf(others)));
  }

  static boolean isStatus(Field field) {
    return field.name().equals("status");
  }

  private void addCalls() {
    Wire isIdle = both(Socket.CALLS, calls -> calls.eq(0));
    Wire isAnswered =
        both(Socket.CALLS, calls -> calls.eq(1))
            .and(both(PortRoles.DONE + Socket.CAN_MOVE, wire -> wire));
    m.output(IDLE, isIdle);
    String empty = PortRoles.START + Socket.EMPTY;
    m.output(Phase.RESTING.name(), isIdle.and(both(empty, wire -> wire)));
    m.output(Phase.STARTING.name(), isIdle.and(both(empty, Wire::not)));
    m.output(Phase.ANSWERED.name(), isAnswered);
    for (Array array : roles.arrays()) {
      String name = array.name();
      Wire writes = input(name, name + "_writes", Role.WRITES, 1, null);
      connect(name + Socket.MOVES, writes.and(isIdle).and(m.reset().not()));
      int bits = Socket.modelledBits(array);
      connect(name + Socket.ADDRESS, input(name, name + Socket.ADDRESS, Role.ADDRESS, bits, null));
      give(name, array.data());
      for (int i = 0; i < array.written().size(); i++) {
        differences.add(isAnswered.and(differ(Socket.shown(name, i))));
      }
    }
  }
}
