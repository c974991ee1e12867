package lidc.verilog.core;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.Wire;

/**
 * One call of a kernel without loops, as feed-forward logic. Both arms of a conditional are
 * computed, and each word that outlives the call is an input and an output.
 *
 * @param module has a core's token ports, and those that the state's words name
 * @param outputs the names of the token outputs
 */
record FiringLogic(NetModule module, List<String> outputs, List<StateWord> state) {
  /** A word that a later firing may read. */
  record StateWord(String name, int width, long initial) {
    String now() {
      return "state_" + name;
    }

    String next() {
      return "next_" + name;
    }
  }

  /** The logic that needs no state, and the rest, which has the former's outputs for inputs. */
  record Split(NetModule front, FiringLogic back) {}

  Split split(String frontName) {
    Set<String> words = state.stream().map(StateWord::now).collect(toSet());
    List<String> roots = roots();
    NetModule logic = cone(module.name(), roots);
    var front = new ModuleBuilder(frontName, module.description() + ", up to its state");
    var back = new ModuleBuilder(module.name(), module.description());
    var early = new Wire[logic.cells().size()];
    var late = new Wire[early.length];
    IntConsumer handOver =
        wire -> {
          if (late[wire] == null && early[wire].isConstant()) {
            late[wire] = back.constant(early[wire].width(), early[wire].constantValue());
          } else if (late[wire] == null) {
            front.output("early" + wire, early[wire]);
            late[wire] = back.input("early" + wire, early[wire].width());
          }
        };
    for (int wire = 0; wire < early.length; wire++) {
      Cell cell = logic.cell(wire);
      if ((cell.op() == Op.INPUT && words.contains(cell.name()))
          || Arrays.stream(cell.operands()).anyMatch(operand -> early[operand] == null)) {
        Arrays.stream(cell.operands()).forEach(handOver);
        late[wire] = copy(back, cell, late);
      } else {
        early[wire] = copy(front, cell, early);
      }
    }
    for (Port output : logic.outputs()) {
      handOver.accept(output.wire());
      back.output(output.name(), late[output.wire()]);
    }
    return new Split(front.build(), new FiringLogic(back.build(), outputs, state));
  }

  /** The outputs, and then the next state. */
  List<String> roots() {
    return Stream.concat(outputs.stream(), nextState().stream()).toList();
  }

  /** The part of the logic that drives these outputs, with the inputs that it needs. */
  NetModule cone(String name, List<String> roots) {
    Map<String, Integer> drivers = drivers(module);
    var needed = new BitSet();
    roots.forEach(root -> mark(module, requireNonNull(drivers.get(root)), needed, cell -> {}));
    var m = new ModuleBuilder(name, module.description());
    var copies = new Wire[module.cells().size()];
    needed.stream().forEach(wire -> copies[wire] = copy(m, module.cell(wire), copies));
    roots.forEach(root -> m.output(root, copies[requireNonNull(drivers.get(root))]));
    return m.build();
  }

  /** Drops the words on which no output ever depends, such as those of a local array. */
  FiringLogic withLiveState() {
    Map<String, Integer> drivers = drivers(module);
    Map<String, String> nextOf = state.stream().collect(toMap(StateWord::now, StateWord::next));
    var roots = new ArrayDeque<>(outputs);
    var needed = new BitSet();
    var live = new HashSet<String>();
    while (!roots.isEmpty()) {
      mark(
          module,
          requireNonNull(drivers.get(roots.remove())),
          needed,
          input -> {
            live.add(input);
            Optional.ofNullable(nextOf.get(input)).ifPresent(roots::add);
          });
    }
    return new FiringLogic(
        module, outputs, state.stream().filter(word -> live.contains(word.now())).toList());
  }

  List<String> nextState() {
    return state.stream().map(StateWord::next).toList();
  }

  private static Map<String, Integer> drivers(NetModule logic) {
    return logic.outputs().stream().collect(toMap(Port::name, Port::wire));
  }

  private static void mark(NetModule logic, int root, BitSet needed, Consumer<String> newInputs) {
    var work = new ArrayDeque<>(List.of(root));
    while (!work.isEmpty()) {
      int wire = work.pop();
      if (!needed.get(wire)) {
        needed.set(wire);
        Cell cell = logic.cell(wire);
        Arrays.stream(cell.operands()).forEach(work::push);
        if (cell.op() == Op.INPUT) {
          newInputs.accept(cell.name());
        }
      }
    }
  }

  private static Wire copy(ModuleBuilder m, Cell cell, Wire[] copies) {
    Wire[] operands = Arrays.stream(cell.operands()).mapToObj(k -> copies[k]).toArray(Wire[]::new);
    return switch (cell.op()) {
      case INPUT -> m.input(cell.name(), cell.width());
      case CONSTANT -> m.constant(cell.width(), cell.value());
      case COPY -> operands[0];
      default -> {
        Wire wire = m.copyOf(cell, operands);
        yield cell.isNamed() ? wire.named(cell.name()) : wire;
      }
    };
  }
}
