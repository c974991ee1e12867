package lidc.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import lidc.cli.bus.BusDesign;
import lidc.cli.pipeline.Settings;
import lidc.cli.system.SystemPipeline;
import lidc.frontend.text.TextFile;
import lidc.ir.bus.BusOptions;
import lidc.ir.calls.CallTree;
import lidc.ir.kernel.KernelExtractor;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Spelling;
import lidc.ir.target.Latencies;
import lidc.ir.target.Target;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that shape a circuit, which are the same on every command. */
final class CircuitOptions {
  private static final double SHORTEST_PERIOD = 0.5;
  private static final double LONGEST_PERIOD = 100_000;
  private static final int LONGEST_MEMORY_LATENCY = 256;

  @Option(names = "--top", paramLabel = "NAME", description = "The function that becomes hardware.")
  @Nullable String top;

  @Option(
      names = "--port",
      paramLabel = "NAME",
      description = "Give the global NAME ports, like a parameter.")
  Set<String> ports = new LinkedHashSet<>();

  @Option(
      names = "-O",
      paramLabel = "LEVEL",
      description = "-O0: plain translation. -O2 (default): fewest cycles. -Os: least area.")
  String level = "2";

  @Option(
      names = "-ffast-math",
      description = "Let float sums and products be regrouped, which changes their rounding.")
  boolean fastMath;

  @Option(
      names = "--target",
      paramLabel = "NAME|FILE",
      description = "Delay and area model: xc7 (default), ice40, or a file.")
  String target = "xc7";

  @Option(
      names = "--period",
      paramLabel = "NS",
      description = "Clock period (default: the target's; 5 on xc7).")
  @Nullable Double period;

  @Option(
      names = "--latency",
      paramLabel = "OP=N,...",
      description = "Register stages of an operator, such as mul=4.")
  List<String> latencies = new ArrayList<>();

  @Option(
      names = "--memory-latency",
      paramLabel = "N",
      description = "Read latency of outside arrays (default: 1; 3 behind a bus).")
  @Nullable Integer memoryLatency;

  @Mixin final InterfaceOptions bus = new InterfaceOptions();

  @Option(
      names = "--stack-depth",
      paramLabel = "N",
      description = "Depth of a recursion, if not inferred (default: 64).")
  @Nullable Integer stackDepth;

  @Option(
      names = "--guard-writes",
      description = "Drop a write past the end of its array, which would wrap round.")
  boolean guardWrites;

  @Option(
      names = "--reset-memories",
      description = "After a reset, give inner arrays their initial contents again.")
  boolean resetMemories;

  @Option(names = "--overlap-calls", description = "Let a call start before the last is done.")
  boolean overlapCalls;

  @Mixin final BufferOptions buffers = new BufferOptions();

  @Option(
      names = "--reset",
      paramLabel = "STYLE",
      description = "sync-high (default) or async-low.")
  @Nullable String reset;

  @Option(
      names = "--module-name",
      paramLabel = "NAME",
      description = "The module's name (default: the function's).")
  @Nullable String moduleName;

  @Option(
      names = "--jitter",
      paramLabel = "SEED",
      description = "For testing: add random buffers and stalls inside.")
  @Nullable Long jitter;

  @Option(
      names = "--monitors",
      description = "Add assertions of the protocol, which synthesis leaves out.")
  boolean monitors;

  @Option(
      names = "--equalise",
      description = "In a system, lengthen short wires before growing queues.")
  boolean equalise;

  @Option(
      names = "--control",
      paramLabel = "KIND",
      description = "How a system runs: elastic (default) or static.")
  @Nullable String control;

  @Option(
      names = "--packet",
      paramLabel = "N",
      description = "Under static control, drain and start afresh after each N iterations.")
  @Nullable Integer packet;

  @Option(
      names = "--allow-generators",
      description = "Let a .lid file run the generator commands that it names.")
  boolean allowGenerators;

  Settings settings(Diagnostics diagnostics) {
    UsageException.require(
        Set.of("0", "2", "s").contains(level),
        "there is no level -O" + level + "; use -O0, -O2 or -Os");
    if (period != null) {
      checkPeriod(period);
    }
    BusOptions outside = bus.options();
    UsageException.require(
        !overlapCalls || !outside.hasBus(),
        "--overlap-calls needs --interface ram; a bus makes one call at a time");
    int readLatency =
        Objects.requireNonNullElse(memoryLatency, outside.hasBus() ? BusDesign.MEMORY_LATENCY : 1);
    UsageException.require(
        readLatency >= 1 && readLatency <= LONGEST_MEMORY_LATENCY,
        "--memory-latency must be from 1 to " + LONGEST_MEMORY_LATENCY);
    UsageException.require(
        moduleName == null || moduleName.matches("[A-Za-z_]\\w*"),
        "--module-name takes letters, digits and '_', and no digit first");
    UsageException.require(
        stackDepth == null || (stackDepth >= 1 && stackDepth <= CallTree.DEEPEST_STACK),
        "--stack-depth must be from 1 to " + CallTree.DEEPEST_STACK);
    Target model = target(diagnostics);
    int picoseconds = period == null ? model.defaultPeriod() : picoseconds(period);
    boolean optimise = !level.equals("0");
    return new Settings(
        top,
        new KernelExtractor.Options(
            ports,
            stackDepth == null ? OptionalInt.empty() : OptionalInt.of(stackDepth),
            guardWrites,
            resetMemories),
        optimise,
        level.equals("s"),
        optimise && fastMath,
        overlapCalls,
        model,
        picoseconds,
        latencies(),
        readLatency,
        outside,
        buffers.goal(),
        resetStyle(),
        moduleName,
        jitter,
        monitors);
  }

  /** Checks the options that only a system takes. */
  SystemPipeline.Options forSystem() {
    UsageException.require(!bus.options().hasBus(), "a system takes only --interface ram");
    boolean isStatic = "static".equals(control);
    UsageException.require(
        control == null || isStatic || control.equals("elastic"),
        "--control takes elastic or static, not '" + control + "'");
    UsageException.require(
        packet == null || (isStatic && packet > 0),
        "--packet takes a number from 1, and --control static");
    return new SystemPipeline.Options(
        allowGenerators, equalise, isStatic, packet == null ? 0 : packet);
  }

  static boolean isPeriod(double nanoseconds) {
    return nanoseconds >= SHORTEST_PERIOD && nanoseconds <= LONGEST_PERIOD;
  }

  static void checkPeriod(double nanoseconds) {
    UsageException.require(
        isPeriod(nanoseconds), "a --period must be from 0.5 to 100000 nanoseconds");
  }

  static int picoseconds(double nanoseconds) {
    return (int) Math.round(nanoseconds * 1000);
  }

  private Target target(Diagnostics diagnostics) {
    return Target.builtIn(target)
        .orElseGet(
            () -> {
              Path file = Path.of(target);
              UsageException.require(
                  !target.matches("\\w+") || Files.exists(file),
                  "there is no target '"
                      + target
                      + "'; give a file, or one of: "
                      + String.join(", ", Target.BUILT_IN)
                      + Spelling.hint(target, Target.BUILT_IN));
              return Target.parse(target, TextFile.read(file, diagnostics).text(), diagnostics);
            });
  }

  private Latencies latencies() {
    try {
      return latencies.isEmpty() ? Latencies.NONE : Latencies.parse(String.join(",", latencies));
    } catch (IllegalArgumentException e) {
      throw new UsageException("--latency: " + e.getMessage());
    }
  }

  private ResetStyle resetStyle() {
    boolean isEsp = bus.protocol() == BusOptions.Protocol.ESP;
    if (reset == null) {
      return isEsp ? ResetStyle.SYNC_LOW_RST : ResetStyle.SYNC_HIGH;
    }
    UsageException.require(
        !isEsp || !reset.equals("sync-high"),
        "the reset of ESP is active low; leave out --reset, or give async-low");
    return switch (reset) {
      case "sync-high" -> ResetStyle.SYNC_HIGH;
      case "async-low" -> isEsp ? ResetStyle.ASYNC_LOW_RST : ResetStyle.ASYNC_LOW;
      default ->
          throw new UsageException(
              "--reset takes sync-high or async-low, not '"
                  + reset
                  + "'"
                  + Spelling.hint(reset, List.of("sync-high", "async-low")));
    };
  }
}
