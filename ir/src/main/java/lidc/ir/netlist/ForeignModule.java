package lidc.ir.netlist;

import java.util.List;
import java.util.SortedMap;

/**
 * A Verilog module of the user's, and how a netlist module's ports reach it; see {@link
 * NetModule#standingFor}.
 *
 * @param clock its clock port, or "" if it has none; the same for {@code reset}
 * @param sources the text of the files that define it and all inside it
 */
public record ForeignModule(
    String name,
    SortedMap<String, Long> parameters,
    String clock,
    String reset,
    boolean resetIsLow,
    List<Pin> pins,
    List<String> sources) {
  /**
   * A Verilog port.
   *
   * @param port "" for a netlist input that the module has no use for
   * @param parts the netlist ports that it is made of, the lowest first
   */
  public record Pin(String port, boolean isInput, List<String> parts, int partWidth) {
    public int width() {
      return parts.size() * partWidth;
    }
  }
}
