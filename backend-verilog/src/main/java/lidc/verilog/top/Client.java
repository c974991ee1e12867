package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/** One user's side of a memory port, a shared operator or a shared function. */
interface Client {
  Wire output(String port);

  Client connect(String port, Wire source);

  static Client of(InstancePorts instance) {
    return new Client() {
      @Override
      public Wire output(String port) {
        return instance.output(port);
      }

      @Override
      public Client connect(String port, Wire source) {
        instance.connect(port, source);
        return this;
      }
    };
  }

  /**
   * A client that is only wires of the top module. It ignores the answers that it has not asked
   * for.
   */
  final class Wired implements Client {
    private final ModuleBuilder m;
    private final String name;
    private final Map<String, Wire> outputs = new HashMap<>();
    private final Map<String, ForwardWire> answers = new HashMap<>();

    Wired(ModuleBuilder m, String name) {
      this.m = m;
      this.name = name;
    }

    void offer(String port, Wire source) {
      outputs.put(port, source);
    }

    Wire answer(String port, int width) {
      return answers.computeIfAbsent(port, unused -> m.wire(name + "_" + port, width));
    }

    @Override
    public Wire output(String port) {
      return requireNonNull(outputs.get(port), port);
    }

    @Override
    public Client connect(String port, Wire source) {
      Optional.ofNullable(answers.get(port)).ifPresent(answer -> answer.drive(source));
      return this;
    }
  }
}
