package lidc.ir.cdfg;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.netlist.NetModule;

/**
 * Hardware that carries out the calls of a declared function. Its module has the {@link
 * #inputChannels}, which it takes together, and the output channel {@link #RESULT}.
 *
 * @param arguments the widths of the function's parameters
 * @param keepsState whether a result can depend on earlier calls; if not, a call has no effect, and
 *     each may have an instance of its own
 * @param behaviour the module in a form that the simulator can run, which may take an outside tool
 */
public record ExternalBlock(
    String name,
    List<Integer> arguments,
    int result,
    boolean keepsState,
    Timing timing,
    NetModule module,
    Supplier<NetModule> behaviour) {
  public static final String TRIGGER = "trigger";
  public static final String RESULT = "result";

  /**
   * In cycles, as seen from the channels.
   *
   * @param slots how many calls can be under way; a slot is free in the cycle after its result left
   * @param isExact whether every call keeps these figures
   */
  public record Timing(int latency, int interval, int slots, boolean isExact) {}

  public static String argument(int position) {
    return "argument" + position;
  }

  /** One without data, and then one for each argument. */
  public List<String> inputChannels() {
    return Stream.concat(
            Stream.of(TRIGGER),
            IntStream.range(0, arguments.size()).mapToObj(ExternalBlock::argument))
        .toList();
  }
}
