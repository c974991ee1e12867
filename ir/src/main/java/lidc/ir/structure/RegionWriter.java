package lidc.ir.structure;

import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/**
 * Gives a function the blocks of a region that was derived from it. The region's instructions and
 * phis move into place, so their uses stay valid; those that it leaves out are erased.
 */
public final class RegionWriter {
  private final Function function;
  private Block current;

  private RegionWriter(Function function) {
    this.function = function;
    current = function.entry();
  }

  public static void write(Function function, Region body) {
    List<Block> old = function.blocks();
    Instruction end = function.firstReturn().orElseThrow();
    Block parking = function.addBlock("parking");
    function.entry().instructions().forEach(instruction -> parking.insertBefore(null, instruction));
    var writer = new RegionWriter(function);
    writer.region(body);
    writer.current.append(end);
    function.removeBlock(parking);
    old.subList(1, old.size()).forEach(function::removeBlock);
  }

  private void region(Region region) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        conditional(conditional);
      } else if (step instanceof Region.Loop loop) {
        loop(loop);
      } else {
        current.append(((Region.Operation) step).instruction());
      }
    }
  }

  private void conditional(Region.Conditional conditional) {
    Block fork = current;
    Block ifTrue = open("then");
    region(conditional.ifTrue());
    Block trueEnd = current;
    Block ifFalse = open("else");
    region(conditional.ifFalse());
    Block falseEnd = current;
    Block join = open("join");
    Builder.atEnd(fork, conditional.location()).branch(conditional.condition(), ifTrue, ifFalse);
    if (conditional.isTrueArmLate()) {
      fork.terminator().markTrueArmLate();
    }
    Builder.atEnd(trueEnd, conditional.location()).jump(join);
    Builder.atEnd(falseEnd, conditional.location()).jump(join);
    for (Region.Merge merge : conditional.merges()) {
      restart(merge.phi(), trueEnd, merge.ifTrue());
      merge.phi().addIncoming(falseEnd, merge.ifFalse());
    }
  }

  private void loop(Region.Loop loop) {
    Location location = loop.source().location();
    Block preheader = current;
    Block header = open("loop");
    header.setLoop(loop.source());
    Builder.atEnd(preheader, location).jump(header);
    loop.carried().forEach(carried -> restart(carried.phi(), preheader, carried.initial()));
    region(loop.body());
    Block latch = current;
    loop.carried().forEach(carried -> carried.phi().addIncoming(latch, carried.next()));
    Block exit = open("exit");
    Builder.atEnd(latch, location)
        .branch(
            loop.condition(), loop.repeatsOn() ? header : exit, loop.repeatsOn() ? exit : header);
  }

  /** Moves a phi to the open block, and leaves it one operand. */
  private void restart(Instruction phi, Block from, Value value) {
    phi.erase();
    phi.addIncoming(from, value);
    current.append(phi);
  }

  private Block open(String name) {
    current = function.addBlock(name);
    return current;
  }
}
