package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.region.Region;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Brings tokens from the region that makes them to the region that needs them, through the gates of
 * exactly the regions that they leave and enter. Each gate is built on first use, and only once.
 */
final class Router {
  /** How tokens cross the border of one loop or arm. */
  private static final class Border {
    final boolean sense;
    final Map<Channel, Channel> crossed = new HashMap<>();
    @Nullable Channel condition;
    @Nullable Node prime;
    @Nullable Channel trigger;
    @Nullable Scope otherArm;
    final Map<Channel, Channel> raised = new HashMap<>();

    Border(boolean sense) {
      this.sense = sense;
    }
  }

  private final Circuit circuit;
  private final Channel callTrigger;
  private final Map<Scope, Border> borders = new HashMap<>();

  Router(Circuit circuit, Channel callTrigger) {
    this.circuit = circuit;
    this.callTrigger = callTrigger;
  }

  /** Opens the true arm and the false arm of a conditional. */
  List<Scope> openArms(Scope parent, Channel condition, Location location) {
    Scope yes = openArm(parent, condition, true, location);
    Scope no = openArm(parent, condition, false, location);
    border(yes).otherArm = no;
    border(no).otherArm = yes;
    return List.of(yes, no);
  }

  private Scope openArm(Scope parent, Channel condition, boolean sense, Location location) {
    String label = (sense ? "if.line" : "else.line") + location.line();
    Scope arm = circuit.addScope(Scope.Kind.ARM, parent, label, location, 0);
    var border = new Border(sense);
    border.condition = condition;
    borders.put(arm, border);
    return arm;
  }

  Scope openLoop(Scope parent, Region.Loop loop) {
    Scope body =
        circuit.addScope(
            Scope.Kind.LOOP, parent, loop.source().label(), loop.source().location(), loop.trips());
    body.setSource(loop.source());
    var border = new Border(loop.repeatsOn());
    border.prime =
        circuit.add(new Unit.Prime(!loop.repeatsOn()), body, "", body.location(), List.of());
    borders.put(body, border);
    return body;
  }

  /** Gives a loop its condition. Only then can tokens go round it or leave it. */
  void closeLoop(Scope loop, Channel condition) {
    Border border = border(loop);
    border.condition = condition;
    requireNonNull(border.prime).connect(0, condition);
  }

  /** Starts a loop-carried value, which {@link #feedBack} completes. */
  Node carry(Scope loop, Channel initial, String name, Location location) {
    var unit = new Unit.Carry(initial.width(), border(loop).sense, false);
    return circuit.add(
        unit, loop, name, location, List.of(select(loop), paced(initial, loop.parent())));
  }

  /** The same for a value that starts at zero. */
  Node carryFromZero(Scope loop, int width, String name) {
    var unit = new Unit.Carry(width, border(loop).sense, true);
    return circuit.add(
        unit, loop, name, loop.location(), List.of(select(loop), trigger(loop.parent())));
  }

  void feedBack(Node carry, Channel next) {
    Scope loop = carry.scope();
    Channel repeated = next.isConstant() ? next : gate(loop, border(loop).sense, bring(next, loop));
    carry.connect(Unit.Carry.NEXT, repeated);
  }

  /** Ends a conditional, with a value that each arm can reach. */
  Channel merge(
      Scope thenArm,
      Channel ifTrue,
      Scope elseArm,
      Channel ifFalse,
      String name,
      Location location) {
    List<Channel> inputs =
        List.of(
            requireNonNull(border(thenArm).condition),
            bring(ifTrue, thenArm),
            bring(ifFalse, elseArm));
    return circuit
        .add(new Unit.Merge(ifTrue.width()), thenArm.parent(), name, location, inputs)
        .output(0);
  }

  /** A queue that gives its tokens that many iterations later; the caller connects its input. */
  Node delay(int width, int iterations, Scope loop, String name, Location location) {
    return circuit.add(new Unit.Delay(width, iterations), loop, name, location, List.of());
  }

  /** The same for credits, of which so many are withheld. */
  Node window(int credits, Channel withheld, Scope loop, String name, Location location) {
    Channel paced = paced(withheld, loop);
    Node window = circuit.add(new Unit.Window(credits), loop, name, location, List.of());
    window.connect(1, paced);
    return window;
  }

  /** A token for each run of {@code scope}, which follows all those of a channel inside it. */
  Channel raise(Channel token, Scope scope) {
    Scope home = token.scope();
    if (home.equals(scope)) {
      return token;
    }
    if (home.kind() == Scope.Kind.LOOP) {
      return raise(leave(token, home), scope);
    }
    Border border = border(home);
    Scope other = requireNonNull(border.otherArm);
    return raise(
        border.raised.computeIfAbsent(
            token,
            own ->
                border.sense
                    ? merge(home, own, other, source(0, 0, other), own.name(), home.location())
                    : merge(other, source(0, 0, other), home, own, own.name(), home.location())),
        scope);
  }

  /** A value that is always on offer, for one use. */
  Channel source(int width, long bits, Scope scope) {
    return circuit
        .add(new Unit.Source(width, bits), scope, "", scope.location(), List.of())
        .output(0);
  }

  /** One token without data for each run of a scope. */
  Channel trigger(Scope scope) {
    if (scope.kind() == Scope.Kind.FUNCTION) {
      return callTrigger;
    }
    Border border = border(scope);
    if (border.trigger == null) {
      border.trigger =
          scope.kind() == Scope.Kind.ARM
              ? gate(scope, border.sense, source(0, 0, scope))
              : bring(trigger(scope.parent()), scope);
    }
    return border.trigger;
  }

  /** Like {@link #bring}, but a constant too comes once for each run of the scope. */
  Channel paced(Channel channel, Scope scope) {
    if (!channel.isConstant()) {
      return bring(channel, scope);
    }
    return withTrigger(channel, scope);
  }

  /** The tokens of a channel that is on offer unasked, once for each run of a scope. */
  Channel withTrigger(Channel channel, Scope scope) {
    var unit = new Unit.Join(List.of(channel.width(), 0), channel.width());
    return circuit
        .add(unit, scope, "", scope.location(), List.of(channel, trigger(scope)))
        .output(0);
  }

  /** A token without data that follows all the given ones, of which there is at least one. */
  Channel join(List<Channel> channels, Scope scope, String name) {
    List<Channel> inputs =
        channels.stream().map(channel -> bring(channel, scope)).distinct().toList();
    if (inputs.size() == 1 && inputs.get(0).width() == 0) {
      return inputs.get(0);
    }
    return circuit.join(inputs, 0, scope, name, scope.location());
  }

  /** The channel that carries the tokens of {@code channel} in {@code scope}. */
  Channel bring(Channel channel, Scope scope) {
    Scope home = channel.scope();
    if (channel.isConstant() || home.equals(scope)) {
      return channel;
    }
    Scope child = scope.childToward(home);
    return child == null
        ? enter(bring(channel, scope.parent()), scope)
        : leave(bring(channel, child), child);
  }

  private Channel enter(Channel outside, Scope scope) {
    Border border = border(scope);
    return border.crossed.computeIfAbsent(
        outside,
        channel ->
            scope.kind() == Scope.Kind.ARM
                ? gate(scope, border.sense, channel)
                : hold(scope, channel));
  }

  private Channel leave(Channel inside, Scope loop) {
    if (loop.kind() != Scope.Kind.LOOP) {
      throw new IllegalStateException(inside.producer() + " leaves " + loop + " without a merge");
    }
    Border border = border(loop);
    Channel condition = requireNonNull(border.condition);
    return border.crossed.computeIfAbsent(
        inside,
        channel -> steer(new Unit.Leave(channel.width(), !border.sense), loop, condition, channel));
  }

  private Channel gate(Scope scope, boolean opensOn, Channel value) {
    Channel condition = requireNonNull(border(scope).condition);
    return steer(new Unit.Gate(value.width(), opensOn), scope, condition, value);
  }

  private Channel hold(Scope loop, Channel value) {
    return steer(new Unit.Hold(value.width(), border(loop).sense), loop, select(loop), value);
  }

  private Channel steer(Unit unit, Scope scope, Channel condition, Channel value) {
    return circuit
        .add(unit, scope, value.name(), scope.location(), List.of(condition, value))
        .output(0);
  }

  private Channel select(Scope loop) {
    return requireNonNull(border(loop).prime).output(0);
  }

  private Border border(Scope scope) {
    return requireNonNull(borders.get(scope));
  }
}
