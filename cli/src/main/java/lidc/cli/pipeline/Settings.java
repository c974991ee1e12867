package lidc.cli.pipeline;

import lidc.ir.target.Latencies;
import lidc.ir.target.Target;

import org.jspecify.annotations.Nullable;
import lidc.verilog.print.ResetStyle;
import java.util.Set;

/**
 * Everything besides the source that decides what circuit is built.
 *
 * @param globalPorts the globals that get ports
 * @param period in picoseconds
 */
public record Settings(@Nullable String top, Set<String> globalPorts, boolean optimise, Target target, int period, Latencies latencies, int memoryLatency, ResetStyle reset, @Nullable String moduleName, @Nullable Long jitter) {}
