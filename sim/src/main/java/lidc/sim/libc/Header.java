package lidc.sim.libc;

import java.util.function.Consumer;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** The functions of one header, with their state. */
interface Header {
  @Nullable HostFunction find(String name);

  /** A function that returns nothing. */
  static HostFunction procedure(Consumer<HostCall> body) {
    return call -> {
      body.accept(call);
      return 0;
    };
  }
}
