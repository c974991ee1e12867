package lidc.ir.system;

import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import lidc.ir.source.Location;

/**
 * A block with its parameters bound. Blocks are equal by content, and equal ones are built once.
 */
public record Block(
    String name, List<StreamPort> inputs, List<StreamPort> outputs, Body body, Location location) {
  /** What a block is made of. */
  public sealed interface Body {}

  /** A C function, each of whose calls is one firing. Macros are the block's parameters. */
  public record CFunction(
      List<Path> files, String name, SortedMap<String, String> macros, Location location)
      implements Body {}

  /**
   * A module that does one firing at each clock edge where its enable is high, and else keeps its
   * state. A port of rate r is r tokens wide, the first lowest.
   *
   * @param registered whether outputs come from registers that a firing loads, and not straight
   *     from the inputs and the state; every output then has rate 1
   * @param primed whether those registers' reset values are the first tokens
   */
  public record Stallable(VerilogModule module, boolean registered, boolean primed)
      implements Body {}

  /**
   * A module in which port x is {@code x_valid}, {@code x_ready} and {@code x_data}. Its timing is
   * its own; the figures here and its ports' rates are only what analysis assumes.
   */
  public record Handshaking(VerilogModule module, int latency, int interval) implements Body {}

  /** A module that cannot stall. A port of rate r is r tokens wide, the first lowest. */
  public record Fixed(VerilogModule module, Contract contract) implements Body {}

  /** Fixed blocks that are joined without handshakes, and so are one fixed block. */
  public record Chain(List<Member> members, List<Tap> results, Contract contract) implements Body {
    /** A fixed block or a chain, which starts that many cycles after this chain does. */
    public record Member(String name, Block block, int start, List<Tap> operands) {}

    /**
     * An output of an earlier member, through {@code delay} plain registers.
     *
     * @param member its position; or {@link #OWN} for an input of the chain
     */
    public record Tap(int member, int port, int delay) {
      public static final int OWN = -1;
    }
  }
}
