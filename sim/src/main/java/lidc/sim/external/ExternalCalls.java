package lidc.sim.external;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.cdfg.ExternalBlock;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;

/**
 * The external blocks of one interpreter. Each has one instance, which starts at its first call.
 */
public final class ExternalCalls {
  /** How many cycles longer than it promises a block may take. */
  private static final long PATIENCE = 10_000_000;

  private static final long SEED = 1;

  private final Map<String, Simulator> instances = new HashMap<>();

  public long call(ExternalBlock block, long[] arguments, Location at) {
    if (arguments.length != block.arguments().size()) {
      throw new CheckFailedException(
          Diagnostic.error(
              at, "'" + block.name() + "' takes " + block.arguments().size() + " arguments"));
    }
    Simulator instance = instances.computeIfAbsent(block.name(), unused -> powerUp(block));
    for (int i = 0; i < arguments.length; i++) {
      instance.poke(instance.net(ExternalBlock.argument(i) + "_data"), arguments[i]);
    }
    offer(block, instance, true);
    await(block, instance, ExternalBlock.TRIGGER + "_ready", at);
    instance.clock();
    offer(block, instance, false);
    await(block, instance, ExternalBlock.RESULT + "_valid", at);
    long result = instance.peek(ExternalBlock.RESULT + "_data");
    instance.clock();
    return result;
  }

  private static Simulator powerUp(ExternalBlock block) {
    var instance = new Simulator(FlatNetlist.of(block.behaviour().get()), SEED);
    offer(block, instance, false);
    instance.poke(instance.net(ExternalBlock.RESULT + "_ready"), 1);
    instance.setReset(true);
    instance.clock();
    instance.setReset(false);
    return instance;
  }

  private static void offer(ExternalBlock block, Simulator instance, boolean valid) {
    for (String channel : block.inputChannels()) {
      instance.poke(instance.net(channel + "_valid"), valid ? 1 : 0);
    }
  }

  private static void await(ExternalBlock block, Simulator instance, String signal, Location at) {
    int net = instance.net(signal);
    for (long cycle = 0; instance.peek(net) == 0; cycle++) {
      if (!instance.clock() || cycle > PATIENCE + block.timing().latency()) {
        throw new CheckFailedException(
            Diagnostic.error(at, "'" + block.name() + "' gives no result for this call"));
      }
    }
  }
}
