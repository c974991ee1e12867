package lidc.cli.system;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.Optimised;
import lidc.cli.pipeline.PassRunner;
import lidc.cli.pipeline.Pipeline;
import lidc.cli.pipeline.ProfileSource;
import lidc.cli.pipeline.Settings;
import lidc.frontend.CFrontEnd;
import lidc.frontend.preprocess.Preprocessed;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.ir.bus.BusOptions;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Program;
import lidc.ir.kernel.KernelExtractor;
import lidc.ir.kernel.TopFunction;
import lidc.ir.netlist.NetModule;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.opt.UnrollLoops;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Block;
import lidc.ir.system.StreamPort;
import lidc.ir.system.VerilogModule;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.core.CallWrapper;
import lidc.verilog.core.Core;
import lidc.verilog.core.FunctionPorts;
import lidc.verilog.core.ModelTiming;
import lidc.verilog.core.StraightCore;

/** Compiles the C functions of a system: its C blocks and its models. Each is compiled once. */
public final class CBlocks {
  /** How large a function may grow to become logic, in instructions and in words of memory. */
  private enum Size {
    ROLLED(0, 0),
    BLOCK(2_000, 1_024),
    MODEL(50_000, 1 << 17);

    final int instructions;
    final int words;

    Size(int instructions, int words) {
      this.instructions = instructions;
      this.words = words;
    }
  }

  private record Source(List<Path> files, SortedMap<String, String> macros) {}

  private record Compiled(Optimised source, FunctionPorts ports) {}

  private record Timed(Block.CFunction function, int period) {}

  private final Settings settings;
  private final PreprocessorOptions preprocessing;
  private final PassRunner passes;
  private final Diagnostics diagnostics;
  private final Set<Path> filesRead = new LinkedHashSet<>();
  private final Map<Source, Program> programs = new HashMap<>();
  private final Map<Block.CFunction, Compiled> functions = new HashMap<>();
  private final Map<Timed, Core> cores = new HashMap<>();
  private final Map<Block, NetModule> models = new HashMap<>();

  public CBlocks(
      Settings settings,
      PreprocessorOptions preprocessing,
      PassRunner passes,
      Diagnostics diagnostics) {
    this.settings = settings;
    this.preprocessing = preprocessing;
    this.passes = passes;
    this.diagnostics = diagnostics;
  }

  public List<StreamPort> inputs(Block.CFunction function) {
    return compiled(function).ports().inputs();
  }

  public List<StreamPort> outputs(Block.CFunction function) {
    return compiled(function).ports().outputs();
  }

  /** The fastest kind of core that the function allows at a period, in picoseconds. */
  public Core core(Block.CFunction function, int period) {
    return cores.computeIfAbsent(
        new Timed(function, period),
        unused -> straight(function, period).orElseGet(() -> called(function, period)));
  }

  /**
   * Whether the function writes any memory of its own, so that firings may depend on earlier ones.
   */
  public boolean keepsState(Block.CFunction function) {
    return compiled(function).source().kernel().functions().stream()
        .flatMap(part -> part.instructions().stream())
        .anyMatch(
            write ->
                write.opcode() == Opcode.WRITE && write.memory().kind() != Memory.Kind.OUTSIDE);
  }

  /** What simulation runs in place of a Verilog block that names a model. */
  public NetModule model(Block block) {
    return models.computeIfAbsent(block, this::buildModel);
  }

  /** The user's C files and headers that were read so far. */
  public List<Path> filesRead() {
    return List.copyOf(filesRead);
  }

  private Optional<Core> straight(Block.CFunction function, int period) {
    Compiled compiled = compiled(function);
    return StraightCore.obstacle(compiled.source().kernel(), Size.BLOCK.words).isPresent()
        ? Optional.empty()
        : passes.timed("build-netlist", () -> logic(compiled, period).inPeriod());
  }

  /** Copies of a loop's body would only queue for the ports of its memories, so loops stay. */
  private Core called(Block.CFunction function, int period) {
    Compiled rolled = compile(function, period, Size.ROLLED);
    Design design =
        new Pipeline(rolled.source().settings(), passes, diagnostics)
            .compile(rolled.source(), ProfileSource.NONE);
    return CallLatency.of(
        design, CallWrapper.of(design.netlist().module(), design.ports(), rolled.ports()));
  }

  private NetModule buildModel(Block block) {
    if (block.body() instanceof Block.Handshaking) {
      throw diagnostics.fatal(
          block.location(),
          "'" + block.name() + "' has its own timing, which no model can follow; remove 'model'");
    }
    VerilogModule module =
        block.body() instanceof Block.Fixed fixed
            ? fixed.module()
            : ((Block.Stallable) block.body()).module();
    Block.CFunction function = requireNonNull(module.model());
    Compiled compiled = compile(function, settings.period(), Size.MODEL);
    Optional<StraightCore.Obstacle> obstacle =
        StraightCore.obstacle(compiled.source().kernel(), Size.MODEL.words);
    if (obstacle.isPresent()) {
      throw diagnostics.fatal(
          Diagnostic.error(
                  obstacle.get().location(),
                  "a model must do a firing in one cycle, but " + obstacle.get().reason())
              .withNote(function.location(), "without this model, sim reads the Verilog"));
    }
    return ModelTiming.of(
        block, logic(compiled, settings.period()).inOneCycle(), compiled.ports(), diagnostics);
  }

  private StraightCore logic(Compiled compiled, int period) {
    return new StraightCore(
        compiled.source().kernel(), compiled.ports(), new Datapaths(settings.target(), period));
  }

  private Compiled compiled(Block.CFunction function) {
    return functions.computeIfAbsent(
        function, unused -> compile(function, settings.period(), Size.BLOCK));
  }

  private Compiled compile(Block.CFunction function, int period, Size size) {
    Settings own = settingsFor(period, size == Size.MODEL);
    var pipeline = new Pipeline(own, passes, diagnostics);
    Program program =
        programs.computeIfAbsent(
            new Source(function.files(), function.macros()),
            source -> pipeline.parse(preprocess(source)));
    Optimised source =
        pipeline.optimise(program, find(function, program), OptionalInt.of(size.instructions));
    var ports = new FunctionPorts(source.kernel().signature(), source.top(), diagnostics);
    source.kernel().functions().forEach(this::dropPrinting);
    warnOfPartitions(source.kernel());
    if (own.optimise()) {
      source.kernel().functions().forEach(this::warnOfLoopsThatStay);
    }
    return new Compiled(source, ports);
  }

  /** A model is no part of the circuit, so no option changes what it computes. */
  private Settings settingsFor(int period, boolean isModel) {
    KernelExtractor.Options extraction = settings.extraction();
    boolean optimise = isModel || settings.optimise();
    return new Settings(
        null,
        new KernelExtractor.Options(
            Set.of(),
            extraction.stackDepth(),
            extraction.guardWrites(),
            extraction.resetMemories()),
        optimise,
        false,
        settings.fastMath() && !isModel,
        false,
        settings.target(),
        period,
        settings.latencies(),
        CallWrapper.MEMORY_LATENCY,
        BusOptions.NONE,
        settings.buffers(),
        settings.reset(),
        null,
        settings.jitter(),
        false);
  }

  private List<Preprocessed> preprocess(Source source) {
    var macros = new ArrayList<>(preprocessing.macros());
    source
        .macros()
        .forEach(
            (name, value) -> {
              macros.add(new PreprocessorOptions.Undefine(name));
              macros.add(new PreprocessorOptions.Define(name + "=" + value));
            });
    var options =
        new PreprocessorOptions(
            preprocessing.includeFolders(), macros, preprocessing.forcedIncludes());
    List<Preprocessed> units =
        passes.timed(
            "preprocess", () -> CFrontEnd.preprocess(source.files(), options, diagnostics));
    units.forEach(unit -> filesRead.addAll(unit.files()));
    return units;
  }

  private Function find(Block.CFunction wanted, Program program) {
    List<String> files = wanted.files().stream().map(Path::toString).toList();
    if (program.functions().stream()
        .noneMatch(
            function ->
                function.name().equals(wanted.name())
                    && function.isDefined()
                    && !function.has(Function.Trait.LIBRARY))) {
      throw diagnostics.fatal(
          wanted.location(),
          "no function '" + wanted.name() + "' is defined in " + String.join(", ", files));
    }
    return TopFunction.select(program, wanted.name(), files, diagnostics);
  }

  private void dropPrinting(Function function) {
    for (Instruction write : function.instructions()) {
      if (write.opcode() == Opcode.WRITE && write.memory().kind() == Memory.Kind.CONSOLE) {
        diagnostics.warning(
            write.location(), "a block prints nothing: its outputs are its streams");
        write.erase();
      }
    }
    function.noteWrites();
    new RemoveDeadCode().run(function);
  }

  private void warnOfPartitions(Kernel kernel) {
    for (Memory memory : kernel.memories()) {
      if (memory.partition().isSplit()) {
        diagnostics.warning(
            memory.location(),
            "pragma 'array_partition' has no effect on '"
                + memory.name()
                + "': the arrays of a block are not split into banks");
      }
    }
  }

  private void warnOfLoopsThatStay(Function function) {
    function.blocks().stream()
        .flatMap(header -> UnrollLoops.pragmaOf(header).stream())
        .filter(pragma -> !UnrollLoops.forbids(pragma))
        .forEach(
            pragma ->
                diagnostics.warning(
                    pragma.location(),
                    "pragma 'unroll' has no effect: only a whole loop with few, constant trips is unrolled"));
  }
}
