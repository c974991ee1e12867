package lidc.verilog.core;

import lidc.ir.netlist.NetModule;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;

/**
 * A block as a netlist. Unless it is {@link Handshaking}, its module has a port, named by {@link
 * #input} or {@link #output}, for each token that one firing takes or gives, and the control ports
 * that its kind names.
 */
public sealed interface Core {
  String ENABLE = "enable";
  String START = "start";
  String CAN_START = "can_start";
  String DONE = "done";
  String RELEASE = "release_results";

  NetModule module();

  /** The port for token {@code k} of an input, from 0. */
  static String input(StreamPort port, int k) {
    return "in_" + port.name() + "_" + k;
  }

  static String output(StreamPort port, int k) {
    return "out_" + port.name() + "_" + k;
  }

  /**
   * Fires at each edge where {@link #ENABLE} is high. Its outputs are those of this cycle's firing;
   * or, if it is {@code registered}, those of the last one.
   */
  record Stallable(NetModule module, boolean registered, boolean primed) implements Core {}

  /**
   * Logic in one or more register stages, which all move at the edges where {@link #ENABLE} is
   * high. Any input may enter at any of them. One that {@link #keepsState} also has the input
   * {@link #START}, which must be high at just those of these edges where a firing's inputs enter.
   */
  record Pipelined(NetModule module, int stages) implements Core {
    public boolean keepsState() {
      return module.portOrder().contains(START);
    }
  }

  /** Cannot stall, and keeps its contract from each cycle in which {@link #START} is high. */
  record FreeRunning(NetModule module, Contract contract) implements Core {}

  /**
   * Runs one call at a time. It copies its inputs in a cycle with {@link #START}, which may be high
   * only with its output {@link #CAN_START}. It then holds its outputs while {@link #DONE} is high,
   * until a cycle with {@link #RELEASE}, and can start again in the next.
   *
   * @param latency the cycles from the start until {@link #DONE} is high, at least 1
   * @param variation empty if every call takes that long; else why not, with the source line
   */
  record Called(NetModule module, int latency, String variation) implements Core {}

  /** Has {@code x_valid}, {@code x_ready} and {@code x_data} for each port x. */
  record Handshaking(NetModule module, int latency, int interval) implements Core {}
}
