package lidc.cli.pipeline;

import java.util.OptionalInt;
import java.util.Set;
import lidc.ir.target.Latencies;
import lidc.ir.target.Target;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;

/**
 * Everything besides the source that decides what circuit is built.
 *
 * @param globalPorts the globals that get ports
 * @param fastMath whether float results may differ from those of the source
 * @param period in picoseconds
 */
public record Settings(
    @Nullable String top,
    Set<String> globalPorts,
    boolean optimise,
    boolean fastMath,
    Target target,
    int period,
    Latencies latencies,
    int memoryLatency,
    OptionalInt stackDepth,
    ResetStyle reset,
    @Nullable String moduleName,
    @Nullable Long jitter) {}
