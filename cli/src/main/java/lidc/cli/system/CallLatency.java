package lidc.cli.system;

import lidc.analysis.choice.Prediction;
import lidc.analysis.choice.Workload;
import lidc.cli.pipeline.Design;
import lidc.ir.handshake.Circuit;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Location;
import lidc.verilog.core.Core;

/** How long a call of a compiled function takes, and whether it always does. */
final class CallLatency {
  private CallLatency() {}

  /** The core for a module that wraps the design. */
  static Core.Called of(Design design, NetModule wrapper) {
    Circuit circuit = design.circuit();
    Workload workload = Workload.of(circuit, design.profile());
    double cycles = Prediction.of(circuit, workload, Prediction.Effort.THOROUGH).cycles();
    // A call's cycles count the edge of its start too.
    int latency = (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.round(cycles) - 1));
    return new Core.Called(wrapper, latency, variation(design, workload));
  }

  private static String variation(Design design, Workload workload) {
    for (Workload.Decision decision : workload.decisions()) {
      if (decision.basis() != Workload.Basis.CONSTANT) {
        Location at = design.circuit().scopes().get(decision.scope()).location();
        return String.format(
            "the time of '%s' depends on the %s at %s:%s",
            design.top().name(), decision.isLoop() ? "loop" : "condition", at.file(), at.line());
      }
    }
    if (design.settings().jitter() != null) {
      return "--jitter stalls '" + design.top().name() + "' at random";
    }
    return Prediction.Effort.THOROUGH.replaysWhole(design.circuit(), workload)
        ? ""
        : "a call of '" + design.top().name() + "' is too long to count its cycles";
  }
}
