package lidc.ir.region;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.TripCount;
import org.jspecify.annotations.Nullable;

/**
 * Reads a structured function as a {@link Region}, and so verifies its form: each loop has one way
 * in and leaves only by its one latch, the arms of each other branch meet in a block that nothing
 * else reaches, and one return ends the function. An arm, a preheader or an exit needs no block of
 * its own.
 */
public final class Regions {
  /** The edge by which a sequence leaves for a join; without a target, a latch or the return. */
  private record End(Block from, @Nullable Block to) {}

  /** A loop or a conditional, and the instruction that steers it. */
  public record Branch(Region.Step step, Instruction instruction) {}

  private final Function function;
  private final Map<Block, DoWhile> byHeader = new HashMap<>();
  private final Set<Block> latches = new HashSet<>();
  private final Set<Block> visited = new HashSet<>();
  private final Map<Instruction, Region.@Nullable Step> steered = new LinkedHashMap<>();

  private Regions(Function function) {
    this.function = function;
    for (Loop loop : LoopForest.of(function).outermostFirst()) {
      DoWhile form =
          DoWhile.of(loop).orElseThrow(() -> fault(loop.header(), "heads no do-while loop"));
      byHeader.put(loop.header(), form);
      latches.add(form.latch());
    }
  }

  /**
   * The function's body, without its return.
   *
   * @throws IllegalStateException if the function is not structured
   */
  public static Region of(Function function) {
    return new Regions(function).body();
  }

  /** The loops and conditionals of a structured function, each before those that it holds. */
  public static List<Branch> branches(Function function) {
    var regions = new Regions(function);
    regions.body();
    return regions.steered.entrySet().stream()
        .map(entry -> new Branch(requireNonNull(entry.getValue()), entry.getKey()))
        .toList();
  }

  private Region body() {
    var steps = new ArrayList<Region.Step>();
    Block last = sequence(function.entry(), steps).from();
    require(
        last.terminator().opcode() == Opcode.RETURN, last, "ends the body, but does not return");
    for (Block block : function.blocks()) {
      require(visited.contains(block), block, "belongs to no region");
    }
    return new Region(steps);
  }

  /** Adds the steps from a block on, whose phis the caller has accounted for. */
  private End sequence(Block first, List<Region.Step> steps) {
    Block block = first;
    while (true) {
      require(visited.add(block), block, "is reached twice");
      for (Instruction instruction : block.instructions()) {
        if (instruction.opcode() != Opcode.PHI && !instruction.opcode().isTerminator()) {
          steps.add(new Region.Operation(instruction));
        }
      }
      Opcode ending = block.terminator().opcode();
      if (ending == Opcode.RETURN || latches.contains(block)) {
        return new End(block, null);
      }
      if (ending == Opcode.BRANCH) {
        block = conditional(block, steps);
      } else {
        End edge = passLoops(block, block.successors().get(0), steps);
        block = requireNonNull(edge.to());
        if (isJoin(block)) {
          return edge;
        }
      }
    }
  }

  /** Adds the loops that follow an edge at once, and gives the edge after them. */
  private End passLoops(Block source, Block target, List<Region.Step> steps) {
    Block from = source;
    Block to = target;
    for (DoWhile loop = byHeader.get(to); loop != null; loop = byHeader.get(to)) {
      require(loop.entry().equals(from), from, "repeats a loop from within another");
      steered.put(loop.latch().terminator(), null);
      Region.Loop step = loop(loop);
      steered.put(loop.latch().terminator(), step);
      steps.add(step);
      from = loop.latch();
      to = loop.exit();
    }
    require(isJoin(to) || to.phis().isEmpty(), to, "has a phi, but one predecessor");
    return new End(from, to);
  }

  private static boolean isJoin(Block block) {
    return block.predecessors().size() > 1;
  }

  private Region.Loop loop(DoWhile loop) {
    Block header = loop.loop().header();
    var steps = new ArrayList<Region.Step>();
    End end = sequence(header, steps);
    require(
        end.equals(new End(loop.latch(), null)), end.from(), "ends a loop's body, but is no latch");
    List<Region.Carried> carried =
        header.phis().stream()
            .map(
                phi ->
                    new Region.Carried(phi, phi.incoming(loop.entry()), phi.incoming(loop.latch())))
            .toList();
    LoopSource source = header.loop();
    return new Region.Loop(
        source != null ? source : new LoopSource("goto", header.terminator().location(), List.of()),
        carried,
        new Region(steps),
        loop.condition(),
        loop.repeatsOn(),
        TripCount.of(loop));
  }

  /** Adds the conditional that a block's branch starts, and gives its join. */
  private Block conditional(Block fork, List<Region.Step> steps) {
    var ifTrue = new ArrayList<Region.Step>();
    var ifFalse = new ArrayList<Region.Step>();
    Instruction branch = fork.terminator();
    steered.put(branch, null);
    End yes = arm(fork, 0, ifTrue);
    End no = arm(fork, 1, ifFalse);
    Block join = yes.to();
    if (join == null || !join.equals(no.to()) || join.predecessors().size() != 2) {
      throw fault(fork, "has arms that do not meet in a join of their own");
    }
    List<Region.Merge> merges =
        join.phis().stream()
            .map(phi -> new Region.Merge(phi, phi.incoming(yes.from()), phi.incoming(no.from())))
            .toList();
    var step =
        new Region.Conditional(
            branch.operand(0),
            new Region(ifTrue),
            new Region(ifFalse),
            merges,
            branch.location(),
            branch.isTrueArmLate());
    steered.put(branch, step);
    steps.add(step);
    return join;
  }

  private End arm(Block fork, int side, List<Region.Step> steps) {
    End edge = passLoops(fork, fork.successors().get(side), steps);
    Block first = requireNonNull(edge.to());
    return isJoin(first) ? edge : sequence(first, steps);
  }

  private void require(boolean holds, Block block, String otherwise) {
    if (!holds) {
      throw fault(block, otherwise);
    }
  }

  private IllegalStateException fault(Block block, String fault) {
    return new IllegalStateException(
        function.name() + " is not structured: block " + block + " " + fault);
  }
}
