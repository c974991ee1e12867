package lidc.frontend.lid;

import static java.util.Objects.requireNonNull;
import static lidc.frontend.lid.LidToken.at;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import lidc.frontend.lid.LidParser.AttributeContext;
import lidc.frontend.lid.LidParser.PlacementContext;
import lidc.frontend.lid.Wiring.Link;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Block.Chain.Member;
import lidc.ir.system.Block.Chain.Tap;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;

/**
 * Schedules a chain. A member starts when its last operand arrives, or in the cycle that it states;
 * earlier operands wait in registers. No value is read before it is available.
 */
final class ChainBalancer {
  /** A port of the instance at that position in the source, or of the chain. */
  private record Place(int instance, int port) {}

  private final Binding binding;
  private final Contents contents;
  private final Diagnostics diagnostics;
  private final Contracts stated;
  private final List<Block> blocks = new ArrayList<>();
  private final List<Link<Place>> links;
  private final Map<Place, Link<Place>> drivers = new HashMap<>();
  private final List<Member> members = new ArrayList<>();
  private final int[] positions;

  ChainBalancer(Binding binding, Contents contents, Elaborator elaborator) {
    this.binding = binding;
    this.contents = contents;
    diagnostics = elaborator.diagnostics();
    stated = new Contracts(contents, Map.of(), diagnostics);
    contents.instances().forEach(instance -> blocks.add(member(instance, elaborator)));
    links = wiring().join(contents.channels());
    links.forEach(link -> drivers.put(link.to().owner(), link));
    positions = new int[blocks.size()];
    Arrays.fill(positions, -1);
  }

  Block block() {
    links.forEach(this::checkPlain);
    int hold = stated.figure("hold").orElse(neededHold());
    schedule(hold);
    List<Link<Place>> results = operands(Tap.OWN, contents.streams(false).size());
    int latency = stated.figure("latency").orElse(latest(results));
    List<Tap> taps =
        taps(results, latency, 1, hold, stated.location("latency", binding.location()));
    int least = blocks.stream().mapToInt(block -> contract(block).interval()).max().orElse(1);
    Contract contract = stated.contract(latency, least, hold, binding.location());
    checkInterval(contract.interval());
    diagnostics.stopIfErrors();
    return new Block(
        binding.name(),
        contents.streams(true),
        contents.streams(false),
        new Block.Chain(List.copyOf(members), taps, contract),
        binding.location());
  }

  private Block member(Contents.Instance instance, Elaborator elaborator) {
    Binding member = instance.binding().get();
    if (member.kind() != Kind.FIXED && member.kind() != Kind.CHAIN) {
      throw diagnostics.fatal(
          instance.location(),
          "a chain holds only fixed blocks and chains, but '%s' is %s"
              .formatted(member.name(), member.kind().description()));
    }
    return elaborator.block(member, instance.location()).block();
  }

  private Wiring<Place> wiring() {
    var wiring = new Wiring<Place>(diagnostics);
    for (boolean isInput : List.of(true, false)) {
      List<StreamPort> own = contents.streams(isInput);
      for (int port = 0; port < own.size(); port++) {
        wiring.addOwn(own.get(port), isInput, new Place(Tap.OWN, port));
      }
      for (int i = 0; i < blocks.size(); i++) {
        List<StreamPort> ports = isInput ? blocks.get(i).inputs() : blocks.get(i).outputs();
        for (int port = 0; port < ports.size(); port++) {
          wiring.add(contents.instances().get(i), ports.get(port), isInput, new Place(i, port));
        }
      }
    }
    return wiring;
  }

  private void checkPlain(Link<Place> link) {
    for (AttributeContext attribute : link.syntax().attribute()) {
      if (!attribute.key.getText().equals("width")) {
        diagnostics.error(
            at(attribute),
            "'"
                + attribute.key.getText()
                + "' has no meaning in a chain; delay a member with 'at CYCLE'");
      }
    }
    if (link.from().port().rate() != link.to().port().rate()) {
      diagnostics.error(
          at(link.syntax()),
          "rates must be equal in a chain, but '%s' has %s and '%s' has %s"
              .formatted(
                  link.from().name(),
                  link.from().port().rate(),
                  link.to().name(),
                  link.to().port().rate()));
    }
  }

  /** The longest time for which a member reads an input of the chain. */
  private int neededHold() {
    return links.stream()
        .filter(
            link ->
                link.from().owner().instance() == Tap.OWN
                    && link.to().owner().instance() != Tap.OWN)
        .mapToInt(link -> contract(blocks.get(link.to().owner().instance())).hold())
        .max()
        .orElse(1);
  }

  /** Places each member after those that it reads, and otherwise in source order. */
  private void schedule(int hold) {
    int[] waiting = new int[blocks.size()];
    Map<Integer, List<Integer>> readers = new HashMap<>();
    for (Link<Place> link : links) {
      int from = link.from().owner().instance();
      int to = link.to().owner().instance();
      if (from != Tap.OWN && to != Tap.OWN) {
        waiting[to]++;
        readers.computeIfAbsent(from, instance -> new ArrayList<>()).add(to);
      }
    }
    Queue<Integer> ready = new PriorityQueue<>();
    IntStream.range(0, waiting.length).filter(i -> waiting[i] == 0).forEach(ready::add);
    while (!ready.isEmpty()) {
      int instance = ready.remove();
      place(instance, hold);
      for (int reader : readers.getOrDefault(instance, List.of())) {
        if (--waiting[reader] == 0) {
          ready.add(reader);
        }
      }
    }
    if (members.size() < blocks.size()) {
      throw feedback();
    }
  }

  private void place(int index, int hold) {
    Contents.Instance instance = contents.instances().get(index);
    Block block = blocks.get(index);
    List<Link<Place>> operands = operands(index, block.inputs().size());
    int start = latest(operands);
    for (PlacementContext placement : instance.syntax().placement()) {
      if (placement.expression().size() != 1) {
        throw diagnostics.fatal(at(placement), "in a chain, 'at' takes a cycle and not a position");
      }
      start =
          instance.scope().bounded(placement.expression(0), "a cycle", 0, Contracts.MOST_CYCLES);
    }
    if (start + contract(block).latency() > Contracts.MOST_CYCLES) {
      throw diagnostics.fatal(
          instance.location(), "a chain takes at most " + Contracts.MOST_CYCLES + " cycles");
    }
    List<Tap> taps = taps(operands, start, contract(block).hold(), hold, instance.location());
    positions[index] = members.size();
    members.add(new Member(instance.name(), block, start, taps));
  }

  /** Delays values until {@code start}, from when they are read for {@code needed} cycles. */
  private List<Tap> taps(
      List<Link<Place>> operands, int start, int needed, int hold, Location reader) {
    List<Tap> taps = new ArrayList<>();
    for (Link<Place> link : operands) {
      Place from = link.from().owner();
      boolean isOwn = from.instance() == Tap.OWN;
      int arrival = arrival(link);
      if (arrival > start || (isOwn && needed > hold)) {
        diagnostics.report(
            Diagnostic.error(
                    reader,
                    "'%s' is available in [%s,%s), but required by '%s' in [%s,%s)"
                        .formatted(
                            link.from().name(),
                            arrival,
                            arrival + (isOwn ? hold : 1),
                            link.to().name(),
                            start,
                            start + needed))
                .withNote(at(link.syntax()), "they are joined here"));
      }
      taps.add(new Tap(isOwn ? Tap.OWN : positions[from.instance()], from.port(), start - arrival));
    }
    return List.copyOf(taps);
  }

  private void checkInterval(int interval) {
    for (Member member : members) {
      int busy = contract(member.block()).interval();
      if (busy > interval) {
        diagnostics.error(
            stated.location("interval", binding.location()),
            "'%s' is busy in [%s,%s), but at interval %s it is required again in [%s,%s)"
                .formatted(
                    member.name(),
                    member.start(),
                    member.start() + busy,
                    interval,
                    member.start() + interval,
                    member.start() + interval + busy));
      }
    }
  }

  /** Walks back through members that could not be placed, until it comes round. */
  private InputRejectedException feedback() {
    Map<Integer, Link<Place>> blockers = new LinkedHashMap<>();
    for (Link<Place> link : links) {
      int from = link.from().owner().instance();
      if (from != Tap.OWN && positions[from] < 0) {
        blockers.putIfAbsent(link.to().owner().instance(), link);
      }
    }
    Link<Place> link = blockers.values().iterator().next();
    Set<Integer> seen = new HashSet<>();
    while (seen.add(link.from().owner().instance())) {
      link = requireNonNull(blockers.get(link.from().owner().instance()));
    }
    return diagnostics.fatal(
        at(link.syntax()),
        "a chain has no feedback, but '"
            + link.from().name()
            + "' depends on itself; close the loop in a system");
  }

  private List<Link<Place>> operands(int instance, int count) {
    return IntStream.range(0, count)
        .mapToObj(port -> requireNonNull(drivers.get(new Place(instance, port))))
        .toList();
  }

  private int latest(List<Link<Place>> operands) {
    return operands.stream().mapToInt(this::arrival).max().orElse(0);
  }

  private int arrival(Link<Place> link) {
    int instance = link.from().owner().instance();
    if (instance == Tap.OWN) {
      return 0;
    }
    Member source = members.get(positions[instance]);
    return source.start() + contract(source.block()).latency();
  }

  private static Contract contract(Block block) {
    return Contracts.of(block).orElseThrow();
  }
}
