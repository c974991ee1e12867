package lidc.verilog.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Schematic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each clause of a proof rejects a one-slot buffer that breaks just that clause. */
class ExplorerTest {
  enum Fault {
    NO_RESET("a valid is unknown"),
    WAITS_FOR_READY("depends on a ready"),
    BLINKS("a valid falls"),
    REPEATS("not owed"),
    OVERWRITES("wrong data"),
    NEVER_TAKES("never moves"),
    SWALLOWS("never come out");

    final String message;

    Fault(String message) {
      this.message = message;
    }
  }

  @ParameterizedTest
  @EnumSource
  void findsTheFault(Fault fault) {
    assertThat(buffer(Set.of(fault)).violation().orElseThrow()).contains(fault.message);
  }

  @Test
  void acceptsTheSoundBuffer() {
    buffer(Set.of()).check();
  }

  private static Proof buffer(Set<Fault> faults) {
    var m = new ModuleBuilder("buffer");
    Register full =
        faults.contains(Fault.NO_RESET) ? m.register("full", 1) : m.register("full", 1, 0);
    Register word = m.register("word", 1);
    Register odd = m.register("odd", 1, 0);
    Wire taken = m.input("out_ready", 1);
    Wire ready = full.not().and(m.bit(!faults.contains(Fault.NEVER_TAKES)));
    Wire enters = m.input("in_valid", 1).and(ready);
    Wire valid =
        full.and(faults.contains(Fault.WAITS_FOR_READY) ? taken : full)
            .and(faults.contains(Fault.BLINKS) ? odd : full);
    Wire leaves = valid.and(taken).and(m.bit(!faults.contains(Fault.REPEATS)));
    odd.next(odd.not());
    full.next(enters.and(m.bit(!faults.contains(Fault.SWALLOWS))).or(full.and(leaves.not())));
    word.loadWhen(enters.or(m.bit(faults.contains(Fault.OVERWRITES))), m.input("in_data", 1));
    m.output("in_ready", ready);
    m.output("out_valid", valid);
    m.output("out_data", word);
    var schematic = new Schematic(m.build(), List.of("in"), List.of("out"));
    return new Proof("buffer", schematic, Specification.queue(List.of()));
  }
}
