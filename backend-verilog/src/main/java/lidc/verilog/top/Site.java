package lidc.verilog.top;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.arithmetic.FoldedDatapaths;
import lidc.verilog.arithmetic.Pipeliner;
import lidc.verilog.unit.Accesses;
import lidc.verilog.unit.Bare;
import lidc.verilog.unit.SharedOperators;
import lidc.verilog.unit.UnitLibrary;

/** The top module while it is built, with what every kind of control puts into it. */
final class Site {
  final ModuleBuilder m;
  final UnitLibrary library;
  final Borders borders;

  /** Who wants a port, an operator or a function, in the order in which they are served. */
  final SortedMap<Node, Client> clients =
      new TreeMap<>(
          Comparator.comparing((Node node) -> node.scope().control() != Control.STATIC)
              .thenComparingInt(Node::id));

  private final Map<Node, String> names = new HashMap<>();

  Site(ModuleBuilder m, Circuit circuit, UnitLibrary library) {
    this.m = m;
    this.library = library;
    borders = new Borders(circuit);
    var namespace = new Namespace();
    for (List<Node> level : circuit.levels().values()) {
      level.stream()
          .filter(node -> !(node.unit() instanceof Unit.Source || node.unit() instanceof Unit.Sink))
          .forEach(node -> names.put(node, namespace.claim(wantedName(node, circuit.root()))));
    }
  }

  private static String wantedName(Node node, Scope root) {
    Scope level = node.scope().level();
    return Stream.of(level.equals(root) ? "" : level.label(), node.name(), node.unit().mnemonic())
        .filter(part -> !part.isEmpty())
        .collect(joining("_"))
        .replaceAll("\\W", "_");
  }

  String nameOf(Node node) {
    return requireNonNull(names.get(node));
  }

  String nameOf(Channel channel) {
    Node node = channel.producer();
    if (node.outputs().size() == 1) {
      return names.getOrDefault(node, "");
    }
    return nameOf(node) + "_" + library.schematic(node.unit()).outputs().get(channel.index());
  }

  InstancePorts instance(Node node, String suffix, NetModule module) {
    return m.instance(nameOf(node) + suffix, module).at(node.location());
  }

  /** A word after {@code length} cycles in which {@code enable} is set. */
  Wire line(Node node, String suffix, Wire word, Wire enable, int length) {
    if (word.isConstant()) {
      return word;
    }
    return instance(node, suffix, Bare.line(word.width(), length))
        .connect(Bare.IN, word)
        .connect(Bare.ENABLE, enable)
        .output(Bare.OUT);
  }

  /**
   * A register that takes {@code first} on {@code restart}, and else {@code next} on {@code
   * enable}.
   */
  Wire carried(Node node, Wire restart, long first, Wire enable, Wire next) {
    return instance(node, "", Bare.carried(next.width(), first))
        .connect(Bare.RESTART, restart)
        .connect(Bare.ENABLE, enable)
        .connect(Bare.IN, next)
        .output(Bare.OUT);
  }

  Wire select(Node node, Wire condition, Wire ifTrue, Wire ifFalse) {
    if (ifTrue.width() == 0) {
      return ifTrue;
    }
    return instance(node, "", Bare.select(ifTrue.width()))
        .connect(Bare.CONDITION, condition)
        .connect(Bare.IF_TRUE, ifTrue)
        .connect(Bare.IF_FALSE, ifFalse)
        .output(Bare.OUT);
  }

  /** The bare datapath of an operator, whose stages load as {@code enables} says. */
  Wire compute(Node node, List<Wire> operands, IntFunction<Wire> enables) {
    if (node.unit() instanceof Unit.Folded folded) {
      return datapath(node, library.datapath(folded), folded.computation(), operands)
          .connect(FoldedDatapaths.START, enables.apply(0))
          .connect(FoldedDatapaths.ENABLE, m.bit(true))
          .output(Datapaths.RESULT);
    }
    var operator = (Unit.Operator) node.unit();
    InstancePorts logic =
        datapath(
            node,
            library.datapath(operator.computation(), operator.stages()),
            operator.computation(),
            operands);
    IntStream.range(0, operator.stages())
        .forEach(k -> logic.connect(Pipeliner.enable(k), enables.apply(k)));
    return logic.output(Datapaths.RESULT);
  }

  private InstancePorts datapath(
      Node node, NetModule module, Computation computation, List<Wire> operands) {
    InstancePorts logic = instance(node, "_datapath", module);
    Iterator<Wire> next = operands.iterator();
    List<Computation.Operand> declared = computation.operands();
    IntStream.range(0, declared.size())
        .filter(i -> declared.get(i).immediate().isEmpty())
        .forEach(i -> logic.connect(Computation.port(i), next.next()));
    return logic;
  }

  /** Makes an access or a shared operation a client, which asks while {@code request} is set. */
  Client.Wired ask(Node node, Wire request, List<Wire> inputs) {
    Client.Wired client = client(node);
    client.offer(Accesses.ENABLE, request);
    if (node.unit() instanceof Unit.Shared shared) {
      List<Wire> operands = SharedOperators.operands(m, shared.computation(), inputs);
      IntStream.range(0, operands.size())
          .forEach(i -> client.offer(SharedOperators.operand(i), operands.get(i)));
    } else {
      client.offer(Accesses.ADDRESS, inputs.get(0));
      client.offer(Accesses.WORD, inputs.get(1));
      client.offer(Accesses.STROBES, inputs.get(inputs.size() - 1));
    }
    return client;
  }

  Client.Wired client(Node node) {
    var client = new Client.Wired(m, nameOf(node));
    clients.put(node, client);
    return client;
  }

  /** A flag that is set from the cycle after {@code event} until {@code clear}. */
  Register flag(String name, Wire clear, Function<Register, Wire> event) {
    Register flag = m.register(name, 1, 0);
    flag.nextUnless(clear, flag.or(event.apply(flag)));
    return flag;
  }

  static Wire is(Wire condition, boolean value) {
    return value ? condition : condition.not();
  }
}
