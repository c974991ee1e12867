package lidc.cli.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import lidc.analysis.choice.Workload;
import lidc.analysis.control.ControlSearch;
import lidc.analysis.fold.FoldOperators;
import lidc.analysis.place.Allocation;
import lidc.analysis.place.KnownIntervals;
import lidc.analysis.place.PlaceBuffers;
import lidc.analysis.place.Placer;
import lidc.analysis.place.TrimBuffers;
import lidc.analysis.rate.PlannedRate;
import lidc.frontend.CFrontEnd;
import lidc.frontend.library.HardwareLibrary;
import lidc.frontend.preprocess.Preprocessed;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.depend.StreamOrder;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.CircuitVerifier;
import lidc.ir.handshake.InsertForks;
import lidc.ir.handshake.Jitter;
import lidc.ir.handshake.Scope;
import lidc.ir.kernel.KernelExtractor;
import lidc.ir.kernel.StatefulBlocks;
import lidc.ir.kernel.TopFunction;
import lidc.ir.lower.LoweringPlan;
import lidc.ir.lower.OrderRemarks;
import lidc.ir.opt.AdvanceExitTests;
import lidc.ir.opt.ComputeFinalValues;
import lidc.ir.opt.FastMath;
import lidc.ir.opt.FoldMemories;
import lidc.ir.opt.FoldRanges;
import lidc.ir.opt.FoldShortCircuits;
import lidc.ir.opt.FunctionPass;
import lidc.ir.opt.HoistInvariants;
import lidc.ir.opt.NarrowIntegers;
import lidc.ir.opt.NormaliseIndices;
import lidc.ir.opt.NumberValues;
import lidc.ir.opt.PropagateConstants;
import lidc.ir.opt.ReduceStrength;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.opt.RemoveIdleBackEdges;
import lidc.ir.opt.RotateLoops;
import lidc.ir.opt.ShortenRecurrences;
import lidc.ir.opt.SimplifyControl;
import lidc.ir.opt.SimplifyInstructions;
import lidc.ir.opt.ThreadJumps;
import lidc.ir.opt.UnrollLoops;
import lidc.ir.ports.PortMap;
import lidc.ir.profile.DeclaredProfile;
import lidc.ir.profile.KernelSites;
import lidc.ir.profile.Profile;
import lidc.ir.region.Regions;
import lidc.ir.source.Diagnostics;
import lidc.ir.structure.ConvertIfs;
import lidc.ir.structure.Restructure;
import lidc.ir.text.CdfgPrinter;
import lidc.ir.text.CircuitPrinter;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;
import lidc.ir.tune.loops.CountFromZero;
import lidc.ir.tune.loops.FuseLoops;
import lidc.ir.tune.loops.Rebalance;
import lidc.ir.tune.loops.Unroll;
import lidc.ir.tune.nest.DistributeLoops;
import lidc.ir.tune.nest.InterchangeLoops;
import lidc.ir.tune.nest.InterleaveLoops;
import lidc.ir.tune.nest.JamLoops;
import lidc.ir.tune.queue.BuildQueues;
import lidc.ir.tune.queue.CountCredits;
import lidc.ir.tune.registers.BankArrays;
import lidc.ir.tune.registers.BufferRows;
import lidc.ir.tune.registers.BypassWords;
import lidc.ir.tune.registers.ForwardStores;
import lidc.ir.tune.registers.NarrowMemories;
import lidc.ir.tune.registers.PartitionArrays;
import lidc.ir.tune.registers.PromoteWords;
import lidc.ir.tune.registers.SlideWindows;
import lidc.ir.tune.steering.EvaluateEarly;
import lidc.ir.tune.steering.Speculate;
import lidc.ir.verify.CdfgVerifier;
import lidc.verilog.arithmetic.Datapaths;
import lidc.verilog.top.TopModule;
import lidc.verilog.unit.OperatorLatencies;
import lidc.verilog.unit.OperatorVariants;
import lidc.verilog.unit.UnitLibrary;

/** Every pass from C to the netlist, in order. */
public final class Pipeline {
  private static final FunctionPass SIMPLIFY = new SimplifyInstructions();
  private static final FunctionPass SIMPLIFY_CONTROL = new SimplifyControl();
  private static final FunctionPass NUMBER_VALUES = new NumberValues();
  private static final FunctionPass HOIST = new HoistInvariants();
  private static final FunctionPass THREAD_JUMPS = new ThreadJumps();
  private static final FunctionPass FOLD_SHORT_CIRCUITS = new FoldShortCircuits();
  private static final FunctionPass FOLD_MEMORIES = new FoldMemories();
  private static final FunctionPass REMOVE_DEAD_CODE = new RemoveDeadCode();
  private static final FunctionPass NARROW = new NarrowIntegers();
  private static final List<FunctionPass> CLEAN =
      List.of(new PropagateConstants(), SIMPLIFY_CONTROL, SIMPLIFY, SIMPLIFY_CONTROL);

  private static final List<FunctionPass> BEFORE_REGIONS =
      Stream.of(
              CLEAN,
              // An index is taken apart while each of its parts has one user.
              List.of(new NormaliseIndices(), SIMPLIFY, NUMBER_VALUES, FOLD_MEMORIES),
              // A loop's whole condition must be in its header when rotation copies it.
              List.of(THREAD_JUMPS, SIMPLIFY_CONTROL, FOLD_SHORT_CIRCUITS, new RotateLoops()),
              CLEAN,
              // Bounds become invariant, and a guard inside an equal guard goes.
              List.of(HOIST, NUMBER_VALUES, THREAD_JUMPS, FOLD_SHORT_CIRCUITS),
              // Counters and guards are easiest to recognise at the source's widths.
              List.of(new FoldRanges(), new ComputeFinalValues(), new RemoveIdleBackEdges()),
              CLEAN,
              List.<FunctionPass>of(new AdvanceExitTests()),
              // A narrow division has a narrow reciprocal, and if-conversion should see adders.
              List.of(NARROW, SIMPLIFY, new ReduceStrength(), SIMPLIFY))
          .flatMap(List::stream)
          .toList();

  private static final FunctionPass RESTRUCTURE = new Restructure();

  private static final List<FunctionPass> ON_REGIONS =
      Stream.of(
              // Restructuring leaves flags in phis, which become logic here.
              List.of(SIMPLIFY, new ConvertIfs()),
              CLEAN,
              // A chain of sums is whole only once its arms are selects.
              List.of(HOIST, NUMBER_VALUES, new ShortenRecurrences()),
              // The new adders are narrowed, and the new casts shared.
              List.of(NARROW, SIMPLIFY, HOIST, NUMBER_VALUES, FOLD_MEMORIES, REMOVE_DEAD_CODE))
          .flatMap(List::stream)
          .toList();

  /** After each of these that changes something, the passes on regions run again. */
  private static final List<TuningPass> RESHAPING =
      List.of(
          new Unroll(),
          // A nest is perfect only until words are kept in registers, in whichever order it then
          // has.
          new InterchangeLoops(),
          new PromoteWords(),
          new ForwardStores(),
          FuseLoops.innermost(),
          new DistributeLoops(),
          new InterleaveLoops(),
          new JamLoops(),
          FuseLoops.nests(),
          new SlideWindows(),
          new BufferRows(),
          new BankArrays(),
          new Rebalance(),
          new CountFromZero(),
          // The passes above know a word best as it was written.
          new NarrowMemories());

  /** These steer values on purpose, which the passes on regions would undo. So they come last. */
  private static final List<TuningPass> STEERING =
      List.of(
          new BypassWords(),
          new Speculate(),
          new CountCredits(),
          new BuildQueues(),
          new EvaluateEarly());

  private static final String PARSE = "parse";
  private static final String LINK = "link-library";
  private static final String EXTRACT = "extract-kernel";
  private static final String LOWER = "lower";
  private static final String CHOOSE = "choose-buffers";
  private static final String CONTROL = "drop-handshakes";
  private static final String ISLANDS = "make-islands";
  private static final String SHARE = "share-operators";
  private static final String PLACE = "place-buffers";
  private static final String FORKS = "insert-forks";
  private static final String JITTER = "jitter";

  private static final PassRunner.Form<Program> PROGRAM =
      new PassRunner.Form<>(CdfgVerifier::verify, CdfgPrinter::print);
  private static final PassRunner.Form<Kernel> KERNEL =
      new PassRunner.Form<>(CdfgVerifier::verify, CdfgPrinter::print);
  private static final PassRunner.Form<Kernel> REGIONS =
      new PassRunner.Form<>(
          KERNEL.verifier().andThen(kernel -> kernel.functions().forEach(Regions::of)),
          CdfgPrinter::print);
  private static final PassRunner.Form<Tuning> TUNED =
      new PassRunner.Form<>(
          tuning -> REGIONS.verifier().accept(tuning.kernel()),
          tuning -> CdfgPrinter.print(tuning.kernel()));
  private static final PassRunner.Form<Circuit> CIRCUIT =
      new PassRunner.Form<>(CircuitVerifier::verify, CircuitPrinter::print);

  private final Settings settings;
  private final PassRunner passes;
  private final Diagnostics diagnostics;
  private final Datapaths datapaths;
  private final OperatorLatencies latencies;

  public Pipeline(Settings settings, PassRunner passes, Diagnostics diagnostics) {
    this.settings = settings;
    this.passes = passes;
    this.diagnostics = diagnostics;
    this.datapaths = new Datapaths(settings.target(), settings.period());
    this.latencies = new OperatorLatencies(datapaths, settings.latencies());
  }

  /** The passes that leave an IR to print, in the order of their first runs. */
  public static List<String> passNames() {
    return Stream.of(
            Stream.of(PARSE, LINK, EXTRACT),
            names(BEFORE_REGIONS),
            Stream.of(UnrollLoops.NAME, RESTRUCTURE.name()),
            names(ON_REGIONS),
            Stream.of(StreamOrder.NAME, FastMath.NAME),
            tuningNames(),
            Stream.of(PartitionArrays.NAME, LOWER, CONTROL, PLACE, FORKS, JITTER))
        .flatMap(names -> names)
        .distinct()
        .toList();
  }

  /** The passes without which the circuit is still right. */
  public static List<String> optionalPassNames() {
    return Stream.of(
            names(BEFORE_REGIONS),
            names(ON_REGIONS),
            tuningNames(),
            Stream.of(CONTROL, ISLANDS, SHARE, FoldOperators.NAME))
        .flatMap(names -> names)
        .distinct()
        .toList();
  }

  /** The passes on regions, as the pragmas of one program want them. */
  private static List<FunctionPass> onRegions(Wishes wishes, Diagnostics remarks) {
    FunctionPass shorten =
        new ShortenRecurrences(loop -> wishes.of(Mechanism.REBALANCE, loop).isForbidden(), remarks);
    return ON_REGIONS.stream()
        .map(pass -> pass instanceof ShortenRecurrences ? shorten : pass)
        .toList();
  }

  private static Stream<String> tuningNames() {
    return Stream.concat(RESHAPING.stream(), STEERING.stream()).map(TuningPass::name);
  }

  private static Stream<String> names(List<FunctionPass> passes) {
    return passes.stream().map(FunctionPass::name);
  }

  /** Compiles C, whose declared functions {@code bindBlocks} may give external blocks. */
  public Design run(List<Preprocessed> units, Consumer<Program> bindBlocks, ProfileSource counts) {
    Program parsed = parse(units);
    bindBlocks.accept(parsed);
    List<String> files = units.stream().map(unit -> unit.end().file()).toList();
    Function top = TopFunction.select(parsed, settings.top(), files, diagnostics);
    return tuneAndCompile(optimise(parsed, top, OptionalInt.empty()), counts);
  }

  public Program parse(List<Preprocessed> units) {
    return passes.produce(PARSE, PROGRAM, () -> CFrontEnd.translate(units, diagnostics));
  }

  /**
   * The passes up to lowering.
   *
   * @param unrolling how many instructions the unrolling of loops may add unasked; if it is empty,
   *     no loop is unrolled
   */
  public Optimised optimise(Program parsed, Function top, OptionalInt unrolling) {
    Program program = passes.produce(LINK, PROGRAM, () -> HardwareLibrary.link(parsed, top));
    Kernel kernel =
        passes.produce(
            EXTRACT,
            KERNEL,
            () ->
                overlapped(
                    KernelExtractor.extract(program, top, settings.extraction(), diagnostics)));
    optimise(kernel, KERNEL, BEFORE_REGIONS);
    if (unrolling.isPresent()) {
      // Trips are known by now. The copies have constant indices, and so new things to fold.
      optimise(kernel, KERNEL, List.of(new UnrollLoops(unrolling.getAsInt()), FOLD_MEMORIES));
      optimise(kernel, KERNEL, BEFORE_REGIONS);
    }
    apply(kernel, REGIONS, RESTRUCTURE);
    optimise(kernel, REGIONS, onRegions(new Wishes(program), diagnostics));
    if (kernel.memories().stream().anyMatch(Memory::isStream)) {
      passes.change(StreamOrder.NAME, REGIONS, kernel, own -> StreamOrder.check(own, diagnostics));
      diagnostics.stopIfErrors();
      optimise(kernel, REGIONS, List.of(REMOVE_DEAD_CODE));
    }
    if (settings.fastMath()) {
      // Regrouping leaves constants to fold, and invariants to hoist.
      optimise(kernel, REGIONS, List.of(new FastMath(latencies::stages), SIMPLIFY, HOIST));
    }
    return new Optimised(settings, program, top, StatefulBlocks.withOneCallEach(kernel));
  }

  private Kernel overlapped(Kernel kernel) {
    return settings.overlapCalls() && !kernel.signature().calls().overlap()
        ? new Kernel(
            kernel.signature().with(Signature.Calls.OVERLAPPED),
            kernel.body(),
            kernel.memories(),
            kernel.shared())
        : kernel;
  }

  /** The passes from lowering on, for a kernel that is not tuned. */
  public Design compile(Optimised source, ProfileSource counts) {
    return compile(source, profile(source, counts::of, diagnostics), new Wishes(source.program()));
  }

  private Design tuneAndCompile(Optimised untuned, ProfileSource counts) {
    Profile profile = profile(untuned, counts::of, diagnostics);
    var wishes = new Wishes(untuned.program());
    var tuning =
        new Tuning(
            untuned.kernel(),
            new Latency(new OperatorSpeeds(settings)::cycles, settings.memoryLatency()),
            profile,
            wishes,
            diagnostics);
    if (settings.forSize()) {
      tuning.forbidGrowth();
    }
    boolean changed = tune(tuning);
    var source = new Optimised(settings, untuned.program(), untuned.top(), tuning.kernel());
    if (changed) {
      profile = profile(source, counts::ofTuned, new Diagnostics());
    }
    counts.finish(source);
    Design design = compile(source, profile, wishes);
    wishes.warnOfIdle(
        settings.optimise() ? "nothing here can use it" : "it needs -O2 or -Os", diagnostics);
    return design;
  }

  /** Says whether any pass changed the kernel. */
  private boolean tune(Tuning tuning) {
    boolean changed = false;
    for (TuningPass pass : RESHAPING) {
      if (apply(pass, tuning)) {
        optimise(tuning.kernel(), REGIONS, onRegions(tuning.wishes(), new Diagnostics()));
        changed = true;
      }
    }
    if (PartitionArrays.isNeeded(tuning.kernel())) {
      passes.produce(
          PartitionArrays.NAME,
          TUNED,
          () -> {
            PartitionArrays.run(tuning);
            return tuning;
          });
      // An array that has become registers can now stay out of memory.
      apply(new PromoteWords(), tuning);
      optimise(tuning.kernel(), REGIONS, onRegions(tuning.wishes(), new Diagnostics()));
      changed = true;
    }
    for (TuningPass pass : STEERING) {
      if (apply(pass, tuning)) {
        apply(tuning.kernel(), REGIONS, REMOVE_DEAD_CODE);
        changed = true;
      }
    }
    return changed;
  }

  private Design compile(Optimised source, Profile profile, Wishes wishes) {
    var options =
        new LoweringPlan.Options(
            !settings.optimise(),
            settings.memoryLatency(),
            latencies::stages,
            loop -> !wishes.of(Mechanism.CREDITS, loop.source()).isForbidden());
    LoweringPlan lowering =
        passes.timed("order-accesses", () -> new LoweringPlan(source.kernel(), options));
    OrderRemarks.report(lowering, wishes, diagnostics);
    // A goal for the buffers is one for the elastic circuit.
    boolean isFree = settings.optimise() && !settings.buffers().isSet();
    boolean folds = isFree && passes.runs(FoldOperators.NAME);
    Placer plain = passes.timed(CHOOSE, () -> placer(lowering, profile));
    UnitLibrary library = library(lowering.lower());
    var variants = new OperatorVariants(library, datapaths, settings.target());
    var folding =
        new FoldOperators.Goal(settings.forSize(), settings.latencies(), wishes, source.top());
    Placer placer =
        folds
            ? passes.timed(
                FoldOperators.NAME,
                () -> FoldOperators.forLuts(plain, variants, folding, diagnostics))
            : plain;
    BufferChoice buffers =
        passes.timed(
            CHOOSE,
            () ->
                new BufferChoice(
                    placer,
                    settings.buffers(),
                    source.kernel().body().location(),
                    !profile.isEmpty()));
    Allocation allocation = passes.timed(CHOOSE, buffers::chosen);
    var goal =
        new ControlSearch.Goal(
            settings.forSize(),
            isFree && passes.runs(CONTROL),
            isFree && passes.runs(ISLANDS),
            isFree && passes.runs(SHARE),
            wishes,
            source.top());
    var costs = new OperatorAreas(library, latencies, settings.target());
    ControlSearch.Result control =
        passes.timed(CONTROL, () -> ControlSearch.run(buffers.placer(), allocation, costs, goal));
    return build(
        source,
        profile,
        buffers,
        folds
            ? passes.timed(
                FoldOperators.NAME,
                () -> FoldOperators.forBlocks(placer, control, variants, folding, diagnostics))
            : control);
  }

  /** The kernel of a design, built at each step from the fewest buffer slots to the best rate. */
  public Stream<Design> frontier(Design design) {
    return passes.timed(CHOOSE, design.buffers()::frontier).stream()
        .map(choice -> rebuild(design, choice.allocation()));
  }

  /** A design of this pipeline, with other buffers. */
  public Design rebuild(Design design, Allocation allocation) {
    return build(
        design.source(),
        design.profile(),
        design.buffers(),
        ControlSearch.Result.elastic(allocation));
  }

  private static Profile profile(
      Optimised source, BiFunction<Optimised, KernelSites, Profile> counts, Diagnostics ofPragmas) {
    var sites = new KernelSites(source.kernel());
    Profile declared = DeclaredProfile.of(sites, source.program().pragmas(), ofPragmas);
    return counts.apply(source, sites).fittedTo(sites.decisions(), declared);
  }

  private Placer placer(LoweringPlan lowering, Profile profile) {
    Circuit circuit = lowering.lower();
    return new Placer(
        lowering::lower, library(circuit), Workload.of(circuit, profile), new KnownIntervals());
  }

  private UnitLibrary library(Circuit circuit) {
    return new UnitLibrary(circuit, settings.target(), settings.period(), datapaths);
  }

  private Design build(
      Optimised source, Profile profile, BufferChoice buffers, ControlSearch.Result choice) {
    Allocation allocation = choice.allocation();
    Kernel kernel = source.kernel();
    Circuit circuit = passes.produce(LOWER, CIRCUIT, buffers::unbuffered);
    latencies.warnOfShortOnes(circuit, diagnostics);
    passes.produce(CONTROL, CIRCUIT, () -> choice.plan().applyTo(circuit).orElseThrow());
    UnitLibrary library = library(circuit);
    var intervals = new HashMap<Scope, PlannedRate>();
    // Placement decides where each value is copied, so forks come after it.
    passes.change(
        PLACE,
        CIRCUIT,
        circuit,
        unbuffered ->
            intervals.putAll(
                PlaceBuffers.run(unbuffered, library, allocation, new KnownIntervals())));
    passes.change(FORKS, CIRCUIT, circuit, InsertForks::run);
    long leastSlots = passes.timed("trim-buffers", () -> TrimBuffers.run(circuit, allocation));
    Long jitter = settings.jitter();
    if (jitter != null) {
      passes.change(JITTER, CIRCUIT, circuit, steady -> Jitter.run(steady, jitter));
    }

    PortMap ports =
        PortMap.of(
            kernel.signature(),
            Objects.requireNonNullElse(settings.moduleName(), source.top().name()));
    TopModule netlist = passes.timed("build-netlist", () -> new TopModule(circuit, ports, library));
    return new Design(
        source,
        profile,
        buffers,
        circuit,
        intervals,
        choice.losses(),
        leastSlots,
        ports,
        netlist,
        Design.busAround(source, ports, netlist.module(), diagnostics));
  }

  private void optimise(
      Kernel kernel, PassRunner.Form<Kernel> form, List<FunctionPass> optimisations) {
    if (settings.optimise()) {
      optimisations.forEach(pass -> apply(kernel, form, pass));
    }
  }

  private void apply(Kernel kernel, PassRunner.Form<Kernel> form, FunctionPass pass) {
    passes.change(pass.name(), form, kernel, changed -> changed.functions().forEach(pass::run));
  }

  private boolean apply(TuningPass pass, Tuning tuning) {
    var changed = new ArrayList<Function>();
    if (settings.optimise()) {
      passes.change(
          pass.name(),
          TUNED,
          tuning,
          unused ->
              tuning.kernel().functions().stream()
                  .filter(function -> pass.run(function, tuning))
                  .forEach(changed::add));
    }
    return !changed.isEmpty();
  }
}
