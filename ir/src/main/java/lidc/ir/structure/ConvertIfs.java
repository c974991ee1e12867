package lidc.ir.structure;

import java.util.ArrayList;
import lidc.ir.cdfg.Function;
import lidc.ir.opt.FunctionPass;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;

/**
 * Frees values from steering, innermost conditional first. A merge whose two values are cheap to
 * compute ahead becomes a select, and a conditional that is left with nothing to do goes. Accesses
 * that both arms make become one, and neighbours on one condition become one conditional. Takes and
 * keeps the structured form.
 */
public final class ConvertIfs implements FunctionPass {
  @Override
  public String name() {
    return "convert-ifs";
  }

  @Override
  public void run(Function function) {
    var cleanUp = new RemoveDeadCode();
    cleanUp.run(function);
    Region body = Regions.of(function);
    var replaced = new Replacements();
    Region converted = convert(body, new Speculation(function, body), replaced);
    RegionWriter.write(function, ConditionalFusion.fuse(replaced.throughout(converted)));
    cleanUp.run(function);
  }

  private static Region convert(Region region, Speculation speculation, Replacements replaced) {
    var steps = new ArrayList<Region.Step>();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        Region ifTrue = convert(conditional.ifTrue(), speculation, replaced);
        Region ifFalse = convert(conditional.ifFalse(), speculation, replaced);
        Region.Conditional current = replaced.in(conditional, ifTrue, ifFalse);
        steps.addAll(new IfConversion(current, speculation, replaced).steps());
      } else if (step instanceof Region.Loop loop) {
        steps.add(replaced.in(loop, convert(loop.body(), speculation.within(loop), replaced)));
      } else {
        steps.add(step);
      }
    }
    return new Region(steps);
  }
}
