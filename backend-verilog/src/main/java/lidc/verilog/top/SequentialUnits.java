package lidc.verilog.top;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Accesses;
import lidc.verilog.unit.Calls;
import lidc.verilog.unit.Schematic;

/**
 * The units of sequential levels that do not depend on which level they are in. Each works once in
 * a run.
 */
final class SequentialUnits {
  /** A wider condition becomes a milestone of its own, so that it is built once. */
  private static final int MOST_MILESTONES = 3;

  private final Site site;
  private final ModuleBuilder m;

  /** Units that wait for the same share their control. */
  private final Map<List<Object>, Progress> known = new HashMap<>();

  SequentialUnits(Site site) {
    this.site = site;
    m = site.m;
  }

  /** The outputs of a unit, given its inputs and the signal that ends its run. */
  List<Settled> build(Node node, List<Settled> inputs, Wire clear) {
    Unit unit = node.unit();
    Settled first = inputs.get(0);
    if (unit instanceof Unit.Buffer buffer && buffer.latency(0) > 0) {
      Wire data =
          first.registered() != null
              ? first.registered()
              : site.line(node, "", first.data(), m.bit(true), 1);
      return List.of(Settled.inRegister(first.progress().later(1), data));
    } else if (unit instanceof Unit.Buffer
        || unit instanceof Unit.Fork
        || unit instanceof Unit.Line
        || unit instanceof Unit.Sink) {
      return Collections.nCopies(node.outputs().size(), first);
    } else if (unit instanceof Unit.Filter filter) {
      Wire opens = Site.is(first.data(), filter.opensOn());
      return List.of(
          inputs
              .get(1)
              .after(
                  milestone(
                      node,
                      List.of(first, filter.opensOn()),
                      () -> first.progress().isReached(m).and(opens),
                      clear,
                      first.progress())));
    } else if (unit instanceof Unit.Merge) {
      return List.of(merge(node, first, inputs.get(1), inputs.get(2), clear));
    }
    Progress all = Progress.all(inputs.stream().map(Settled::progress).toList());
    List<Wire> operands = inputs.stream().map(Settled::data).toList();
    if (unit instanceof Unit.Window) {
      return List.of(new Settled(all, m.constant(0, 0), null));
    } else if (unit instanceof Unit.Join join) {
      Progress joined = single(node, all, clear, MOST_MILESTONES);
      return List.of(
          join.width() == 0
              ? new Settled(joined, m.constant(0, 0), null)
              : new Settled(joined, first.data(), first.registered()));
    } else if (unit instanceof Unit.Folded folded) {
      Progress start = single(node, all, clear, 1);
      Wire begins = start.isReached(m).and(start.later(1).isReached(m).not());
      Wire result =
          site.compute(node, operands, stage -> begins).named(site.nameOf(node) + Schematic.DATA);
      return List.of(Settled.inRegister(start.later(folded.cycles()), result));
    } else if (unit instanceof Unit.Operator operator) {
      Progress start = single(node, all, clear, operator.stages() == 0 ? MOST_MILESTONES : 1);
      Wire result =
          site.compute(node, operands, stage -> start.later(stage).isReached(m))
              .named(site.nameOf(node) + Schematic.DATA);
      return List.of(
          new Settled(
              start.later(operator.stages()), result, operator.stages() > 0 ? result : null));
    }
    return unit instanceof Unit.Call
        ? call(node, all, operands, clear)
        : ask(node, all, operands, clear);
  }

  private Settled merge(Node node, Settled condition, Settled ifTrue, Settled ifFalse, Wire clear) {
    Progress progress =
        milestone(
            node,
            List.of(condition, ifTrue.progress(), ifFalse.progress()),
            () ->
                condition
                    .progress()
                    .isReached(m)
                    .and(
                        condition
                            .data()
                            .mux(ifTrue.progress().isReached(m), ifFalse.progress().isReached(m))),
            clear,
            condition.progress());
    return new Settled(
        progress, site.select(node, condition.data(), ifTrue.data(), ifFalse.data()), null);
  }

  /** An access, or an operation on a shared operator. Its answer is there for one cycle. */
  private List<Settled> ask(Node node, Progress all, List<Wire> operands, Wire clear) {
    String name = site.nameOf(node);
    Register served = m.register(name + "_served", 1, 0);
    Wire request = all.isReached(m).and(served.not());
    Client.Wired client = site.ask(node, request, operands);
    boolean mayWait = site.library.isArbitrated(node.unit());
    served.nextUnless(
        clear, mayWait ? served.or(client.answer(Accesses.GRANT, 1)) : all.isReached(m));
    Progress done = Progress.of(m, name + "_done", served, clear, all.later(1));
    var token = new Settled(done, m.constant(0, 0), null);
    if (node.unit() instanceof Unit.Store) {
      return List.of(token);
    }
    Progress arrived = done.later(node.unit().latency(0) - 1);
    Wire isCaught = arrived.later(1).isReached(m);
    Wire word = client.answer(Accesses.WORD, node.output(0).width());
    // A plain inverted flag as an enable would cost Yosys an inverter for each bit.
    Wire caught = site.line(node, "", word, arrived.isReached(m).and(isCaught.not()), 1);
    return List.of(new Settled(arrived, isCaught.mux(caught, word), caught), token);
  }

  private List<Settled> call(Node node, Progress all, List<Wire> inputs, Wire clear) {
    String name = site.nameOf(node);
    Client.Wired client = site.client(node);
    IntStream.range(1, inputs.size()).forEach(i -> client.offer(Calls.value(i - 1), inputs.get(i)));
    Wire go = all.isReached(m);
    Register started =
        site.flag(name + "_started", clear, unused -> go.and(client.answer(Calls.START_READY, 1)));
    client.offer(Calls.START_VALID, go.and(started.not()));
    Register returned =
        site.flag(
            name + "_returned", clear, unused -> started.and(client.answer(Calls.DONE_VALID, 1)));
    Progress done = Progress.of(m, name + "_done", returned, clear, all.later(1));
    Wire result =
        site.line(
            node,
            "",
            client.answer(Calls.RETURNED, node.output(0).width()),
            started.and(returned.not()),
            1);
    return List.of(Settled.inRegister(done, result), new Settled(done, m.constant(0, 0), null));
  }

  private Progress single(Node node, Progress all, Wire clear, int most) {
    return all.ages().size() <= most
        ? all
        : milestone(node, List.of(all), () -> all.isReached(m), clear, all);
  }

  private Progress milestone(
      Node node, List<Object> key, Supplier<Wire> reached, Wire clear, Progress before) {
    return known.computeIfAbsent(
        List.of(key, clear),
        unused -> Progress.of(m, site.nameOf(node) + "_since", reached.get(), clear, before));
  }
}
