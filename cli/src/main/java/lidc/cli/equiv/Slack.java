package lidc.cli.equiv;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.netlist.StateWord;
import lidc.ir.ports.PortRoles.Channel;

/**
 * Tells a circuit that has stopped from one that the wrapper has stopped. That happens if one side
 * takes more tokens before it answers, or gives its streams in another order.
 */
final class Slack {
  private Slack() {}

  /** Whether one side also lags for good when the same tokens pass longer queues. */
  static boolean staysSilent(Witness witness, MiterRun tight, int slack, long wait) {
    Miter old = tight.miter;
    var run = new MiterRun(new Miter(old.a, old.b, old.roles, slack, old.assumptions));
    run.start(sameState(old, tight.stimulus().state, run.miter), true);
    Map<String, Integer> moved = new HashMap<>();
    long[] inputs = new long[run.miter.inputs.size()];
    for (long left = tight.stimulus().cycles.size() + 2L * slack; left > 0; left--) {
      inputs = inputs.clone();
      offer(witness, run.miter, moved, inputs);
      run.step(inputs);
      if (run.differs()) {
        return false;
      }
      old.roles.channels().stream()
          .filter(channel -> run.isSet(channel.name() + Socket.MOVES))
          .forEach(channel -> moved.merge(channel.name(), 1, Integer::sum));
    }
    return run.miter.lags().stream()
        .filter(run::isSet)
        .map(lag -> run.await(lag, wait))
        .anyMatch(end -> end == MiterRun.Wait.ENDLESS || end == MiterRun.Wait.UNKNOWN);
  }

  /** Each source offers its next token, or its last one again. */
  private static void offer(Witness witness, Miter miter, Map<String, Integer> moved, long[] to) {
    List<String> names = miter.inputs.stream().map(Miter.Input::name).toList();
    for (Channel channel : miter.roles.channels()) {
      to[names.indexOf(channel.name() + Socket.WILLING)] = 1;
      List<List<Long>> tokens = witness.tokensOf(channel);
      int next = moved.getOrDefault(channel.name(), 0);
      for (int i = 0; next < tokens.size() && i < tokens.get(next).size(); i++) {
        to[names.indexOf(Socket.given(channel.name(), i))] = tokens.get(next).get(i);
      }
    }
  }

  private static long[] sameState(Miter old, long[] values, Miter roomy) {
    var byName = new HashMap<List<Object>, Long>();
    for (int i = 0; i < values.length; i++) {
      byName.put(keyOf(old.state.get(i)), values[i]);
    }
    return roomy.state.stream().mapToLong(word -> byName.getOrDefault(keyOf(word), 0L)).toArray();
  }

  private static List<Object> keyOf(StateWord word) {
    return List.of(word.owner(), word.address(), word.width());
  }
}
