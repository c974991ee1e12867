package lidc.cli.system;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.frontend.lid.LidReader;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.StreamPort;
import lidc.verilog.external.CallUnit;

/** Gives each function that a C program only declares the block of its name in some .lid files. */
public final class ExternalBlocks {
  private final CBlocks functions;
  private final Cores cores;
  private final LidReader reader;
  private final List<Path> files;
  private final int period;
  private final Diagnostics diagnostics;

  public ExternalBlocks(
      List<Path> files, LidReader.Options options, CBlocks functions, Diagnostics diagnostics) {
    this.files = files;
    this.functions = functions;
    this.diagnostics = diagnostics;
    period = options.period();
    cores = new Cores(functions, diagnostics);
    reader =
        new LidReader(
            files,
            options,
            function ->
                new LidReader.Ports(functions.inputs(function), functions.outputs(function)),
            diagnostics);
  }

  /** With {@code simulated}, the circuit too is built of modules that the simulator can run. */
  public void bind(Program program, boolean simulated) {
    boolean found = false;
    for (Function function : program.functions()) {
      Block block = function.isDefined() ? null : reader.block(function.name()).orElse(null);
      found |= block != null;
      if (block != null && fits(function, block)) {
        function.setExternal(external(function, block, simulated));
      }
    }
    if (!found) {
      diagnostics.warning(
          Location.ofFile(files.get(0).toString()),
          "no block is used: none has the name of a function that the C files call and do not define");
    }
    diagnostics.stopIfErrors();
  }

  public List<Path> filesRead() {
    return Stream.concat(reader.filesRead().stream(), functions.filesRead().stream()).toList();
  }

  private ExternalBlock external(Function function, Block block, boolean simulated) {
    List<Integer> arguments =
        function.parameters().stream().map(parameter -> parameter.type().width()).toList();
    int result = function.returnType().width();
    var unit =
        new CallUnit(
            block,
            cores.of(block, period, simulated ? Cores.Behaviour.MODEL : Cores.Behaviour.NONE),
            arguments,
            result);
    boolean isFixed = block.body() instanceof Block.Fixed || block.body() instanceof Block.Chain;
    boolean keepsState =
        block.body() instanceof Block.CFunction source ? functions.keepsState(source) : !isFixed;
    return new ExternalBlock(
        function.name(),
        arguments,
        result,
        keepsState,
        unit.timing(),
        unit.module(),
        () ->
            new CallUnit(block, cores.of(block, period, Cores.Behaviour.MODEL), arguments, result)
                .module());
  }

  private boolean fits(Function function, Block block) {
    Optional<String> problem = countProblem(function, block);
    for (int i = 0; problem.isEmpty() && i < block.inputs().size(); i++) {
      problem =
          typeProblem(
              "parameter " + (i + 1), function.parameters().get(i).type(), block.inputs().get(i));
    }
    problem =
        problem.or(() -> typeProblem("the result", function.returnType(), block.outputs().get(0)));
    problem.ifPresent(
        text ->
            diagnostics.report(
                Diagnostic.error(
                        function.location(),
                        "'" + function.name() + "' does not fit its block: " + text)
                    .withNote(block.location(), "the block is declared here")));
    return problem.isEmpty();
  }

  private static Optional<String> countProblem(Function function, Block block) {
    if (function.has(Function.Trait.VARIADIC)) {
      return Optional.of("it needs a prototype without '...'");
    }
    if (block.outputs().size() != 1) {
      return Optional.of(
          "a call has one result, but the block has " + block.outputs().size() + " outputs");
    }
    if (function.returnType().isVoid()) {
      return Optional.of(
          "it must return the output '" + block.outputs().get(0).name() + "' as a number");
    }
    if (function.parameters().size() != block.inputs().size()) {
      return Optional.of(
          "it needs a parameter for each of the inputs "
              + block.inputs().stream().map(StreamPort::name).collect(joining(", ", "(", ")"))
              + ", but has "
              + function.parameters().size());
    }
    return Optional.empty();
  }

  private static Optional<String> typeProblem(String place, Type type, StreamPort port) {
    String name = "'" + port.name() + "'";
    if (port.rate() != 1) {
      return Optional.of("a call moves one token, but " + name + " has rate " + port.rate());
    }
    if (type.isPointer()) {
      return Optional.of(place + " must be a number, not a pointer or a struct");
    }
    boolean holdsPort =
        type.isFloat() ? type.width() == port.width() : type.width() >= port.width();
    return holdsPort
        ? Optional.empty()
        : Optional.of(
            place + " has " + type.width() + " bits, but " + name + " has " + port.width());
  }
}
