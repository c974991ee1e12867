package lidc.verilog.core;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Block;
import lidc.ir.system.StreamPort;

/**
 * Makes a C function stand in for a Verilog block: it gets the block's ports and the block's
 * timing. The result is for simulation, so it need not meet any period.
 */
public final class ModelTiming {
  private final Block block;
  private final ModuleBuilder m;
  private final InstancePorts function;
  private final Diagnostics diagnostics;

  private ModelTiming(Block block, Core.Stallable model, Diagnostics diagnostics) {
    this.block = block;
    this.diagnostics = diagnostics;
    m = new ModuleBuilder(block.name() + "_model", "The C model of " + block.name() + ".");
    function = m.instance("model", model.module());
  }

  /** The block must be stallable or fixed. Rejects a function whose ports do not match its own. */
  public static NetModule of(
      Block block, Core.Stallable model, FunctionPorts ports, Diagnostics diagnostics) {
    return new ModelTiming(block, model, diagnostics).build(ports);
  }

  private NetModule build(FunctionPorts ports) {
    List<StreamPort> parameters = match(block.inputs(), ports.inputs(), "input");
    List<StreamPort> results = match(block.outputs(), ports.outputs(), "output");
    Wire fires = m.input(block.body() instanceof Block.Fixed ? Core.START : Core.ENABLE, 1);
    function.connect(Core.ENABLE, fires);
    for (int i = 0; i < parameters.size(); i++) {
      StreamPort port = block.inputs().get(i);
      StreamPort parameter = parameters.get(i);
      for (int k = 0; k < port.rate(); k++) {
        Wire token = m.input(Core.input(port, k), port.width());
        function.connect(
            Core.input(parameter, k),
            parameter.width() == 1 ? token.any() : convert(token, port, parameter));
      }
    }
    UnaryOperator<Wire> timing = timing(fires);
    for (int i = 0; i < results.size(); i++) {
      StreamPort port = block.outputs().get(i);
      for (int k = 0; k < port.rate(); k++) {
        Wire value = function.output(Core.output(results.get(i), k));
        m.output(Core.output(port, k), timing.apply(convert(value, results.get(i), port)));
      }
    }
    return m.build();
  }

  private static Wire convert(Wire token, StreamPort from, StreamPort to) {
    return from.signed() && to.width() > from.width()
        ? token.sext(to.width())
        : token.resize(to.width());
  }

  private UnaryOperator<Wire> timing(Wire fires) {
    if (block.body() instanceof Block.Fixed fixed) {
      int latency = fixed.contract().latency();
      Wire due = delayed(fires, latency, "due");
      return value -> {
        Wire late = delayed(value, latency, "result");
        // A reader that looks in the wrong cycle must not get away with it.
        return due.mux(late, late.not());
      };
    }
    if (!((Block.Stallable) block.body()).registered()) {
      return UnaryOperator.identity();
    }
    return value -> {
      Register held = m.register("result", value.width(), 0);
      held.loadWhen(fires, value);
      return held;
    };
  }

  private Wire delayed(Wire value, int cycles, String name) {
    Wire late = value;
    for (int i = 0; i < cycles; i++) {
      Register stage = m.register(name + "_s" + i, value.width(), 0);
      stage.next(late);
      late = stage;
    }
    return late;
  }

  /** The function's port for each of the block's: by name if all have one, and else in order. */
  private List<StreamPort> match(List<StreamPort> wanted, List<StreamPort> offered, String side) {
    if (wanted.size() != offered.size()) {
      throw diagnostics.fatal(
          block.location(),
          String.format(
              "the %ss of '%s' are %s, but those of its model are %s",
              side, block.name(), names(wanted), names(offered)));
    }
    Map<String, StreamPort> byName =
        offered.stream().collect(toMap(StreamPort::name, port -> port));
    List<StreamPort> matched =
        wanted.stream().map(StreamPort::name).allMatch(byName::containsKey)
            ? wanted.stream().map(port -> requireNonNull(byName.get(port.name()))).toList()
            : offered;
    for (int i = 0; i < wanted.size(); i++) {
      StreamPort port = wanted.get(i);
      StreamPort partner = matched.get(i);
      if (port.rate() != partner.rate()) {
        throw diagnostics.fatal(
            Diagnostic.error(port.location(), "'" + port.name() + "' has rate " + port.rate())
                .withNote(
                    partner.location(),
                    "but the model's '" + partner.name() + "' has rate " + partner.rate()));
      }
    }
    return matched;
  }

  private static String names(List<StreamPort> ports) {
    return ports.stream().map(StreamPort::name).collect(joining(", ", "(", ")"));
  }
}
