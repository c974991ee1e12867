package lidc.ir.handshake;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Signature;
import lidc.ir.source.Location;

/**
 * A kernel as units and channels. Nodes and scopes are added parents first, and keep their numbers.
 */
public final class Circuit {
  private static final int WIDEST_JOIN = 512;
  private static final int JOIN_GROUP = 16;

  private final Signature signature;
  private final List<Memory> memories;
  private final List<Scope> scopes = new ArrayList<>();
  private final List<Node> nodes = new ArrayList<>();
  private final Set<Node> fused = new HashSet<>();
  private final Map<Channel.Use, Channel.Use> movedUses = new HashMap<>();
  private final Map<Scope, Node> entries = new HashMap<>();
  private final Map<Scope, Node> exits = new HashMap<>();
  private final Map<String, ExternalBlock> externals = new HashMap<>();

  public Circuit(Signature signature, List<Memory> memories, Location location) {
    this.signature = signature;
    this.memories = List.copyOf(memories);
    scopes.add(new Scope(null, Scope.Kind.FUNCTION, null, signature.name(), location, 1));
    scopes.get(0).setOverlapsCalls(signature.calls().overlap());
  }

  public Signature signature() {
    return signature;
  }

  public List<Memory> memories() {
    return memories;
  }

  public Scope root() {
    return scopes.get(0);
  }

  public List<Scope> scopes() {
    return Collections.unmodifiableList(scopes);
  }

  /** The scopes of the shared functions, which stand directly in the root. */
  public List<Scope> sharedFunctions() {
    return scopes.stream().skip(1).filter(scope -> scope.kind() == Scope.Kind.FUNCTION).toList();
  }

  /** The loops that hold another loop. */
  public Set<Scope> outerLoops() {
    return scopes.stream()
        .filter(scope -> scope.kind() == Scope.Kind.LOOP)
        .map(loop -> loop.parent().level())
        .filter(level -> level.kind() == Scope.Kind.LOOP)
        .collect(Collectors.toSet());
  }

  public Node entryOf(Scope function) {
    return requireNonNull(entries.get(function), "a function has no entry");
  }

  public Node exitOf(Scope function) {
    return requireNonNull(exits.get(function), "a function has no exit");
  }

  /** The unit that calls a block, which the circuit then knows by its name. */
  public Unit.Extern unitFor(ExternalBlock block) {
    externals.put(block.name(), block);
    ExternalBlock.Timing timing = block.timing();
    return new Unit.Extern(
        block.name(),
        block.arguments(),
        block.result(),
        timing.latency(),
        timing.interval(),
        timing.slots(),
        timing.isExact());
  }

  public ExternalBlock blockOf(Unit.Extern unit) {
    return requireNonNull(externals.get(unit.block()), unit.block());
  }

  public Scope addScope(
      Scope.Kind kind, Scope parent, String label, Location location, long trips) {
    var scope = new Scope(scopes.get(scopes.size() - 1), kind, parent, label, location, trips);
    scopes.add(scope);
    return scope;
  }

  /** A snapshot of the nodes. */
  public List<Node> nodes() {
    return fused.isEmpty()
        ? List.copyOf(nodes)
        : nodes.stream().filter(node -> !fused.contains(node)).toList();
  }

  /** More than the number of any node. */
  public int nodeNumbers() {
    return nodes.size();
  }

  public Node node(int id) {
    return nodes.get(id);
  }

  /** A snapshot of all channels, node by node. */
  public List<Channel> channels() {
    var channels = new ArrayList<Channel>();
    nodes().forEach(node -> channels.addAll(node.outputs()));
    return channels;
  }

  /** The nodes of each loop and of the function, without those of loops inside; outermost first. */
  public Map<Scope, List<Node>> levels() {
    var levels = new LinkedHashMap<Scope, List<Node>>();
    scopes.forEach(scope -> levels.putIfAbsent(scope.level(), new ArrayList<>()));
    nodes().forEach(node -> requireNonNull(levels.get(node.scope().level())).add(node));
    return levels;
  }

  /**
   * Waits for all inputs, and passes on {@code width} bits of the first. A join has a path from
   * each input to each other, so a very wide one becomes a tree.
   */
  public Channel join(List<Channel> inputs, int width, Scope scope, String name, Location at) {
    if (inputs.size() > WIDEST_JOIN) {
      var awaited = new ArrayList<Channel>();
      for (int first = 0; first < inputs.size(); first += JOIN_GROUP) {
        List<Channel> group = inputs.subList(first, Math.min(first + JOIN_GROUP, inputs.size()));
        awaited.add(
            group.size() == 1
                ? group.get(0)
                : join(group, first == 0 ? width : 0, scope, name, at));
      }
      return join(awaited, width, scope, name, at);
    }
    var unit = new Unit.Join(inputs.stream().map(Channel::width).toList(), width);
    return add(unit, scope, name, at, inputs).output(0);
  }

  /** Adds a node, and connects as many of its inputs as are given. */
  public Node add(Unit unit, Scope scope, String name, Location location, List<Channel> inputs) {
    var node = new Node(nodes.size(), unit, scope, name, location);
    nodes.add(node);
    if (unit instanceof Unit.Entry || unit instanceof Unit.Exit) {
      (unit instanceof Unit.Entry ? entries : exits).put(scope, node);
    }
    for (int i = 0; i < inputs.size(); i++) {
      node.connect(i, inputs.get(i));
    }
    return node;
  }

  /** Adds a one-input unit that takes from {@code channel}, and shares its name. */
  public Node append(Channel channel, Unit unit) {
    return add(
        unit, channel.scope(), channel.name(), channel.producer().location(), List.of(channel));
  }

  /** Puts a unit between a channel and all of its uses. */
  public void interpose(Channel channel, Unit unit) {
    List<Channel.Use> uses = channel.uses();
    Channel output = append(channel, unit).output(0);
    uses.forEach(use -> use.node().connect(use.input(), output));
  }

  /** Replaces some nodes of one scope by a unit, whose outputs stand for {@code results}. */
  public void fuse(List<Node> members, Unit unit, List<Channel> inputs, List<Channel> results) {
    Node last = results.get(results.size() - 1).producer();
    Node whole = add(unit, last.scope(), last.name(), members.get(0).location(), inputs);
    for (Node member : members) {
      for (int i = 0; i < member.inputCount(); i++) {
        var use = new Channel.Use(member, i);
        member.input(i).uses.remove(use);
        if (inputs.contains(member.input(i))) {
          movedUses.put(use, new Channel.Use(whole, inputs.indexOf(member.input(i))));
        }
      }
    }
    for (Channel output : whole.outputs()) {
      Channel result = results.get(output.index());
      output.setName(result.name());
      result.uses().forEach(use -> use.node().connect(use.input(), output));
    }
    fused.addAll(members);
  }

  /** What has become of a node's input; nothing if it now lies inside a unit. */
  public Optional<Channel.Use> afterFusion(Channel.Use use) {
    return fused.contains(use.node()) ? Optional.ofNullable(movedUses.get(use)) : Optional.of(use);
  }
}
