package lidc.ir.structure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.SsaRepair;
import lidc.ir.source.Location;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.GabowStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/**
 * Makes every cycle a natural loop. A cycle with several entries gets a new header, which takes the
 * edges from outside and those that go backwards, and dispatches on the number of the entry.
 */
final class LoopEntries {
  /** A new block on the way to the entry of that number. */
  private record Approach(Block block, int entry) {}

  private final Function function;
  private final Map<Block, Integer> ranks = new HashMap<>();

  private LoopEntries(Function function, List<Block> order) {
    this.function = function;
    order.forEach(block -> ranks.put(block, ranks.size()));
  }

  static void unify(Function function) {
    DominatorTree dominators = DominatorTree.of(function);
    List<Block> order = dominators.reversePostOrder();
    var entries = new LoopEntries(function, order);
    if (entries.isReducible(dominators)) {
      return;
    }
    var work = new ArrayDeque<List<Block>>(cyclesAmong(order));
    while (!work.isEmpty()) {
      List<Block> cycle = work.pop();
      entries.giveOneHeader(cycle);
      work.addAll(cyclesAmong(cycle.subList(1, cycle.size())));
    }
    SsaRepair.restoreDominance(function);
  }

  private boolean isReducible(DominatorTree dominators) {
    for (Block from : dominators.reversePostOrder()) {
      for (Block to : from.successors()) {
        if (goesBack(from, to) && !dominators.dominates(to, from)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean goesBack(Block from, Block to) {
    return requireNonNull(ranks.get(from)) >= requireNonNull(ranks.get(to));
  }

  /** The strongly connected components of more than one block, in the order of the list. */
  private static List<List<Block>> cyclesAmong(List<Block> blocks) {
    Graph<Block, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    blocks.forEach(graph::addVertex);
    for (Block from : blocks) {
      from.successors().stream()
          .filter(graph::containsVertex)
          .forEach(to -> graph.addEdge(from, to));
    }
    var members = new HashMap<Block, List<Block>>();
    for (Set<Block> component :
        new GabowStrongConnectivityInspector<>(graph).stronglyConnectedSets()) {
      var cycle = new ArrayList<Block>();
      component.forEach(block -> members.put(block, cycle));
    }
    var cycles = new ArrayList<List<Block>>();
    for (Block block : blocks) {
      List<Block> cycle = requireNonNull(members.get(block));
      cycle.add(block);
      if (cycle.size() == 2) {
        cycles.add(cycle);
      }
    }
    return cycles;
  }

  private void giveOneHeader(List<Block> cycle) {
    var inside = new HashSet<Block>(cycle);
    List<Block> entries =
        cycle.stream().filter(block -> !inside.containsAll(block.predecessors())).toList();
    if (entries.size() == 1) {
      return;
    }
    var approaches = new ArrayList<Approach>();
    for (int i = 0; i < entries.size(); i++) {
      Block entry = entries.get(i);
      List<Block> sources = entry.predecessors();
      List<Block> outer = sources.stream().filter(from -> !inside.contains(from)).toList();
      List<Block> inner =
          sources.stream().filter(from -> inside.contains(from) && goesBack(from, entry)).toList();
      approaches.add(new Approach(Edges.gather(function, outer, entry, "enter"), i));
      if (!inner.isEmpty()) {
        approaches.add(new Approach(Edges.gather(function, inner, entry, "repeat"), i));
      }
    }
    dispatch(entries, approaches);
  }

  private void dispatch(List<Block> entries, List<Approach> approaches) {
    Block header = function.addBlock("dispatch");
    entries.stream()
        .map(Block::loop)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(header::setLoop);
    Location location = entries.get(0).terminator().location();
    Type type = Type.integer(Integer.SIZE - Integer.numberOfLeadingZeros(entries.size() - 1));
    Instruction number = Builder.atEnd(header, location).phi(type);
    for (Approach approach : approaches) {
      number.addIncoming(approach.block(), new Constant(type, approach.entry()));
      approach.block().terminator().replaceBlock(entries.get(approach.entry()), header);
    }
    Block test = header;
    for (int i = 0; i < entries.size(); i++) {
      Block entry = entries.get(i);
      for (Instruction phi : entry.phis()) {
        phi.addIncoming(test, relay(phi, i, header, approaches));
      }
      Builder build = Builder.atEnd(test, location);
      if (i == entries.size() - 1) {
        build.jump(entry);
      } else {
        test = function.addBlock("dispatch");
        build.branch(build.compare(Opcode.EQ, number, new Constant(type, i)), entry, test);
      }
    }
  }

  /** Moves what an entry's phi takes from its approaches to a phi of the header. */
  private static Instruction relay(
      Instruction phi, int entry, Block header, List<Approach> approaches) {
    Instruction relay = phi.blankCopy();
    header.prepend(relay);
    for (Approach approach : approaches) {
      Block from = approach.block();
      if (approach.entry() == entry) {
        relay.addIncoming(from, phi.incoming(from));
        phi.removeIncoming(from);
      } else {
        relay.addIncoming(from, new Undefined(phi.type()));
      }
    }
    return relay;
  }
}
