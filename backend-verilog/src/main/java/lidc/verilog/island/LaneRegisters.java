package lidc.verilog.island;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.schedule.Lane;
import lidc.ir.schedule.Times;
import lidc.ir.schedule.Word;
import lidc.ir.system.Stage;
import org.jspecify.annotations.Nullable;

/** Builds the registers of {@link Lane}s in an island. None of them looks at another's state. */
record LaneRegisters(ModuleBuilder m, Sequencer words) {
  /** A wire, with its initial tokens. If {@code hasFirstStage}, {@code in} comes from that. */
  Token wire(String name, Lane lane, Token in, List<Long> tokens, boolean hasFirstStage) {
    return new Token(
        carry(name, lane, in.data(), tokens, hasFirstStage),
        in.isReal().isConstant()
            ? in.isReal()
            : carry(
                name + "_real",
                lane,
                in.isReal(),
                Collections.nCopies(tokens.size(), 1L),
                hasFirstStage));
  }

  /** Keeps each value from the step in which it is there until that in which it is wanted. */
  Wire hold(String name, Wire value, Times there, Times wanted) {
    return value.isConstant() || there.word().equals(wanted.word())
        ? value
        : carry(
            name,
            new Lane(there, wanted, 0, Stage.Source.OWN_REGISTER, 1),
            value,
            List.of(),
            false);
  }

  /** The choice whose number has the bits that the words give. */
  Wire choose(List<Wire> choices, IntFunction<Word> bits) {
    if (choices.size() == 1) {
      return choices.get(0);
    }
    int half = Integer.highestOneBit(choices.size() - 1);
    return words
        .digit(bits.apply(Integer.numberOfTrailingZeros(half)))
        .mux(
            choose(choices.subList(half, choices.size()), bits),
            choose(choices.subList(0, half), bits));
  }

  private Wire carry(String name, Lane lane, Wire in, List<Long> tokens, boolean hasFirstStage) {
    var initial = new HashMap<Integer, Long>();
    IntStream.range(0, tokens.size())
        .forEach(token -> initial.put(lane.home(token), tokens.get(token)));
    Wire last = in;
    for (int stage = hasFirstStage ? 2 : 1; stage <= lane.stages(); stage++) {
      last = register(name + "_stage" + stage, last, lane.load(stage), initial.get(stage));
    }
    var taps = new ArrayList<>(List.of(last));
    Word shift = lane.spill();
    for (int spill = 1; spill <= lane.spills(); spill++) {
      taps.add(
          register(
              name + "_spill" + spill,
              taps.get(spill - 1),
              shift,
              initial.get(lane.stages() + spill)));
    }
    return choose(taps, lane::tap);
  }

  Wire register(String name, Wire value, Word load, @Nullable Long initial) {
    Register register =
        initial == null
            ? m.register(name, value.width())
            : m.register(name, value.width(), initial);
    register.loadWhen(words.enable(load), value);
    return register;
  }
}
