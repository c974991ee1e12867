package lidc.cli.pipeline;

import lidc.ir.bus.BusOptions;
import lidc.ir.kernel.KernelExtractor;
import lidc.ir.target.Latencies;
import lidc.ir.target.Target;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;

/**
 * Everything besides the source that decides what circuit is built.
 *
 * @param forSize whether area counts for more than cycles
 * @param fastMath whether float results may differ from those of the source
 * @param overlapCalls whether a call may start before the last has ended
 * @param period in picoseconds
 */
public record Settings(
    @Nullable String top,
    KernelExtractor.Options extraction,
    boolean optimise,
    boolean forSize,
    boolean fastMath,
    boolean overlapCalls,
    Target target,
    int period,
    Latencies latencies,
    int memoryLatency,
    BusOptions bus,
    BufferGoal buffers,
    ResetStyle reset,
    @Nullable String moduleName,
    @Nullable Long jitter,
    boolean monitors) {}
