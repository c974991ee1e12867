package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * A word of a flat design that lasts from one cycle to the next: a register, or a word of a RAM
 * that is written.
 *
 * @param owner the hierarchical name of the register or the RAM
 * @param net the register's, or {@link Cell#NONE}
 * @param ram the RAM's place in {@link FlatNetlist#rams}, or {@link Cell#NONE}
 * @param initial its value at power-up, if that is not left to chance
 */
public record StateWord(
    String owner, int width, int net, int ram, int address, OptionalLong initial) {
  /** The registers in the order of their nets, and then each RAM from its first word. */
  public static List<StateWord> allOf(FlatNetlist netlist) {
    var words = new ArrayList<StateWord>();
    List<String> names = netlist.names();
    for (int net = 0; net < netlist.size(); net++) {
      if (netlist.op(net).isState()) {
        String name =
            netlist.op(net) == Op.REGISTER
                ? names.get(net)
                : netlist.rams().get((int) netlist.value(net)).name() + "_read";
        words.add(new StateWord(name, netlist.width(net), net, Cell.NONE, 0, OptionalLong.empty()));
      }
    }
    for (int index = 0; index < netlist.rams().size(); index++) {
      Ram ram = netlist.rams().get(index);
      for (int address = 0; ram.isWritten() && address < ram.words(); address++) {
        OptionalLong initial =
            ram.initialised() ? OptionalLong.of(ram.initialWord(address)) : OptionalLong.empty();
        words.add(new StateWord(ram.name(), ram.width(), Cell.NONE, index, address, initial));
      }
    }
    return words;
  }

  public boolean isInRam() {
    return ram != Cell.NONE;
  }
}
