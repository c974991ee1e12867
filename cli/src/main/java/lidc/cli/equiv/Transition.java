package lidc.cli.equiv;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.Ram;
import lidc.ir.netlist.StateWord;
import lidc.ir.netlist.Wire;

/**
 * One cycle of a {@link Miter} as flat logic, from a state that the caller supplies. The builder
 * shares equal logic, so a region whose words are all {@link Twins} is built once, and the claim
 * that they stay equal folds to true.
 */
final class Transition {
  private final ModuleBuilder m;
  private final FlatNetlist netlist;
  private final Wire[] nets;
  private final Map<Integer, List<Wire>> rams = new HashMap<>();
  private final Map<String, Wire> outputs = new HashMap<>();
  private final List<Wire> next = new ArrayList<>();
  private final List<Wire> partings = new ArrayList<>();
  private final BitSet identical = new BitSet();

  /** {@code state} has a wire for each word, and the same wire for {@code twins}. */
  Transition(ModuleBuilder m, Miter miter, IntUnaryOperator twins, List<Wire> state, Wire reset) {
    this.m = m;
    netlist = miter.netlist;
    nets = new Wire[netlist.size()];
    for (int i = 0; i < state.size(); i++) {
      StateWord word = miter.state.get(i);
      if (word.isInRam()) {
        rams.computeIfAbsent(word.ram(), ram -> new ArrayList<>()).add(state.get(i));
      } else {
        nets[word.net()] = state.get(i);
      }
    }
    for (int i = 0; i < miter.inputs.size(); i++) {
      Port port = netlist.inputs().get(i);
      nets[port.wire()] = m.input(Problem.input(i), port.width());
    }
    for (int net = 0; net < nets.length; net++) {
      if (!netlist.op(net).isState() && netlist.op(net) != Op.INPUT) {
        nets[net] = netlist.op(net) == Op.RESET ? reset : compute(net);
      }
    }
    netlist.outputs().forEach(port -> outputs.put(port.name(), nets[port.wire()]));
    for (int i = 0; i < state.size(); i++) {
      next.add(next(miter.state.get(i), state.get(i), reset));
    }
    for (int i = 0; i < state.size(); i++) {
      if (twins.applyAsInt(i) != Twins.NONE) {
        Wire parts = next.get(i).ne(next.get(twins.applyAsInt(i)));
        partings.add(parts);
        if (isNever(parts)) {
          identical.set(i);
          identical.set(twins.applyAsInt(i));
        }
      }
    }
  }

  static boolean isNever(Wire condition) {
    return condition.isConstant() && condition.constantValue() == 0;
  }

  Wire output(String name) {
    return requireNonNull(outputs.get(name));
  }

  Wire next(int word) {
    return next.get(word);
  }

  /** Whether some twins would differ in the next cycle. */
  Wire twinsPart() {
    return m.anyOf(partings);
  }

  /** Whether a word has a twin that is loaded by the very same logic. */
  boolean isIdentical(int word) {
    return identical.get(word);
  }

  private Wire compute(int net) {
    Op op = netlist.op(net);
    if (op == Op.CONSTANT) {
      return m.constant(netlist.width(net), netlist.value(net));
    } else if (op == Op.READ) {
      return read(net);
    }
    Wire[] operands =
        IntStream.range(0, op.arity())
            .mapToObj(i -> nets[netlist.operand(net, i)])
            .toArray(Wire[]::new);
    var cell =
        new Cell(
            op, netlist.width(net), Cell.NONE, Cell.NONE, Cell.NONE, netlist.value(net), "", "");
    return m.copyOf(cell, operands);
  }

  private Wire read(int net) {
    int index = (int) netlist.value(net);
    Ram ram = netlist.rams().get(index);
    List<Wire> words =
        rams.computeIfAbsent(
            index,
            rom ->
                IntStream.range(0, ram.words())
                    .mapToObj(address -> m.constant(ram.width(), ram.initialWord(address)))
                    .toList());
    return choose(words, nets[netlist.a(net)]);
  }

  private static Wire choose(List<Wire> words, Wire address) {
    if (words.size() == 1) {
      return words.get(0);
    }
    int half = words.size() / 2;
    return address
        .bit(Integer.numberOfTrailingZeros(half))
        .mux(
            choose(words.subList(half, words.size()), address),
            choose(words.subList(0, half), address));
  }

  private Wire next(StateWord word, Wire now, Wire reset) {
    if (word.isInRam()) {
      Ram ram = netlist.rams().get(word.ram());
      Wire isWritten = nets[ram.writeEnable()].and(nets[ram.writeAddress()].eq(word.address()));
      return isWritten.mux(nets[ram.writeData()], now);
    }
    int net = word.net();
    Wire loaded = netlist.op(net) == Op.REGISTER ? nets[netlist.a(net)] : read(net);
    Wire kept = nets[netlist.b(net)].mux(loaded, now);
    return netlist.c(net) == Cell.NONE ? kept : reset.mux(nets[netlist.c(net)], kept);
  }
}
