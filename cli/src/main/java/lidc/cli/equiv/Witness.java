package lidc.cli.equiv;

import static java.util.Objects.requireNonNull;

import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import lidc.cli.output.Json;
import lidc.ir.netlist.Op;
import lidc.ir.ports.PortRoles;
import lidc.ir.ports.PortRoles.Array;
import lidc.ir.ports.PortRoles.Channel;
import lidc.ir.ports.PortRoles.Field;
import lidc.ir.source.Diagnostic;
import lidc.sim.bench.BoundsCheck;
import lidc.sim.netlist.VcdWriter;
import org.jspecify.annotations.Nullable;

/** A run of a miter, replayed in the simulator and told in terms of tokens and elements. */
public final class Witness {
  private static final int MOST_SHOWN = 24;

  /** A value in which the two sides differ. */
  private record Difference(String port, String place, int ordinal, int width, long a, long b) {}

  /**
   * The arrays as one call found them, field by field.
   *
   * @param read the elements that either side then read
   */
  private record Arrays(Map<String, List<long[]>> contents, Map<String, TreeSet<Integer>> read) {}

  private final MiterRun run;
  private final Miter miter;
  private final Stimulus stimulus;
  private final Map<Channel, List<List<Long>>> tokens = new LinkedHashMap<>();
  private final List<Arrays> calls = new ArrayList<>();
  private final int cycle;
  private final @Nullable Difference difference;
  private boolean wasIdle = true;

  Witness(MiterRun run, Stimulus stimulus) {
    this.run = run;
    this.stimulus = stimulus;
    miter = run.miter;
    miter.roles.channels().forEach(channel -> tokens.put(channel, new ArrayList<>()));
    run.replay(stimulus, this::sample);
    cycle = run.stimulus().cycles.size() - 1;
    difference = run.differs() ? findDifference() : null;
  }

  List<List<Long>> tokensOf(Channel channel) {
    return requireNonNull(tokens.get(channel));
  }

  private long peek(String side, String port) {
    return run.simulator.peek(side + "." + port);
  }

  private void sample() {
    if (run.differs() || run.simulator.inReset()) {
      return;
    }
    for (Channel channel : miter.roles.channels()) {
      if (run.isSet(channel.name() + Socket.MOVES)) {
        int fields = channel.isInput() ? channel.payload().size() : 0;
        tokensOf(channel)
            .add(
                IntStream.range(0, fields)
                    .mapToObj(i -> peek(Miter.SIDES.get(0), Socket.given(channel.name(), i)))
                    .toList());
      }
    }
    if (!miter.roles.arrays().isEmpty()) {
      sampleArrays();
    }
  }

  private void sampleArrays() {
    boolean isIdle = Miter.SIDES.stream().allMatch(side -> peek(side, Socket.CALLS) == 0);
    if (wasIdle && !isIdle) {
      var contents = new HashMap<String, List<long[]>>();
      miter.roles.arrays().forEach(array -> contents.put(array.name(), contentsOf(array)));
      calls.add(new Arrays(contents, new LinkedHashMap<>()));
    }
    wasIdle = isIdle;
    for (Array array : isIdle ? List.<Array>of() : miter.roles.arrays()) {
      for (String side : Miter.SIDES) {
        if (peek(side, array.name() + Socket.READS) != 0) {
          calls
              .get(calls.size() - 1)
              .read()
              .computeIfAbsent(array.name(), name -> new TreeSet<>())
              .add((int) peek(side, array.name() + Socket.READ_AT));
        }
      }
    }
  }

  private List<long[]> contentsOf(Array array) {
    Assumption range = miter.assumptions.get(array.name());
    var fields = new ArrayList<long[]>();
    for (Field field : array.data()) {
      int first = miter.wordsOf(array, fields.size())[0];
      fields.add(
          IntStream.range(first, first + (1 << Socket.modelledBits(array)))
              .mapToLong(run::word)
              .map(word -> range == null ? word : range.apply(word, field.width()))
              .toArray());
    }
    return fields;
  }

  private Difference findDifference() {
    var found = new ArrayList<Difference>();
    for (Channel channel : miter.roles.channels()) {
      String name = channel.name();
      if (!channel.isInput()
          && Miter.SIDES.stream().allMatch(side -> peek(side, name + Socket.CAN_MOVE) != 0)) {
        int ordinal = tokensOf(channel).size();
        String place = channel.isCall() ? "call " + (ordinal + 1) : "token " + ordinal;
        for (int i = 0; i < channel.payload().size(); i++) {
          Field field = channel.payload().get(i);
          found.add(
              Miter.isStatus(field) ? 0 : found.size(),
              shown(field.name(), place, ordinal, field, Socket.shown(name, i)));
        }
      }
    }
    for (Array array : miter.roles.arrays()) {
      int ordinal = answers();
      long address = run.simulator.peek(array.name() + Socket.ADDRESS);
      for (int i = 0; i < array.written().size(); i++) {
        Field field = array.written().get(i);
        String element =
            array.name() + "[" + address + "]" + (field.isWhole() ? "" : field.bits().range());
        found.add(
            shown(element, "call " + (ordinal + 1), ordinal, field, Socket.shown(array.name(), i)));
      }
    }
    return found.stream().filter(each -> each.a() != each.b()).findFirst().orElseThrow();
  }

  private int answers() {
    return miter.roles.channels().stream()
        .filter(channel -> channel.isCall() && !channel.isInput())
        .mapToInt(channel -> tokensOf(channel).size())
        .sum();
  }

  private Difference shown(String name, String place, int ordinal, Field field, String port) {
    return new Difference(
        name,
        place,
        ordinal,
        field.width(),
        peek(Miter.SIDES.get(0), port),
        peek(Miter.SIDES.get(1), port));
  }

  /** Only for a run that ends in a difference. */
  String difference() {
    Difference found = requireNonNull(difference);
    return "%s differs in %s: %s from %s, and %s from %s"
        .formatted(
            found.port(),
            found.place(),
            spell(found.port(), found.width(), found.a()),
            miter.a.label(),
            spell(found.port(), found.width(), found.b()),
            miter.b.label());
  }

  /** Only for a run that ends while one side waits on this channel. */
  String lag(Channel channel, String verb) {
    run.replay(stimulus, () -> {});
    boolean isAhead = peek(Miter.SIDES.get(0), channel.name() + Socket.CAN_MOVE) != 0;
    int ordinal = tokensOf(channel).size();
    String what =
        channel.isCall()
            ? (channel.isInput() ? "start call " + ordinal : "answer call " + (ordinal + 1))
            : (channel.isInput() ? "take its next token on '" : "give token " + ordinal + " on '")
                + channel.name()
                + "'";
    return "%s %s %s, and %s does"
        .formatted(
            (isAhead ? miter.b : miter.a).label(),
            verb,
            what,
            (isAhead ? miter.a : miter.b).label());
  }

  private String spell(String port, int width, long value) {
    String number = number(port, width, value);
    return value >= 0 && value < 10 ? number : number + " (0x" + Long.toHexString(value) + ")";
  }

  private String number(String port, int width, long value) {
    return miter.a.signed().contains(port)
        ? Long.toString(Op.signed(value, width))
        : Long.toUnsignedString(value);
  }

  /** The tokens that led here. One more call may be waiting, which is left out. */
  private List<List<Long>> given(Channel channel) {
    List<List<Long>> all = tokensOf(channel);
    return channel.isCall() ? all.subList(0, Math.min(all.size(), answers() + 1)) : all;
  }

  /** A line for each call, each stream and each array that was read. */
  List<String> inputs() {
    var lines = new ArrayList<String>();
    for (Channel channel : miter.roles.channels()) {
      if (!channel.isInput()) {
        continue;
      }
      List<String> all = given(channel).stream().map(token -> spell(channel, token)).toList();
      if (!channel.isCall()) {
        lines.add("'" + channel.name() + "' was given " + last(all));
      } else if (!channel.payload().isEmpty()) {
        IntStream.range(Math.max(0, all.size() - MOST_SHOWN), all.size())
            .forEach(i -> lines.add("call " + (i + 1) + " has " + all.get(i)));
      }
    }
    for (Array array : calls.isEmpty() ? List.<Array>of() : miter.roles.arrays()) {
      List<String> elements =
          elements(array).entrySet().stream().map(e -> e.getKey() + " = " + e.getValue()).toList();
      if (!elements.isEmpty()) {
        lines.add("the last call finds " + last(elements));
      }
    }
    return lines;
  }

  private static String last(List<String> items) {
    int from = Math.max(0, items.size() - MOST_SHOWN);
    return items.isEmpty()
        ? "nothing"
        : (from > 0 ? "... " : "") + String.join(", ", items.subList(from, items.size()));
  }

  private String spell(Channel channel, List<Long> token) {
    var fields = new ArrayList<String>();
    for (Field field : channel.payload()) {
      String value = spell(field.name(), field.width(), token.get(fields.size()));
      fields.add(channel.isCall() ? field.name() + " = " + value : value);
    }
    return String.join(channel.isCall() ? ", " : " with last ", fields);
  }

  private Map<String, String> elements(Array array) {
    Arrays call = calls.get(calls.size() - 1);
    var elements = new LinkedHashMap<String, String>();
    for (int address : call.read().getOrDefault(array.name(), new TreeSet<>())) {
      for (int i = 0; i < array.data().size(); i++) {
        Field field = array.data().get(i);
        elements.put(
            array.name() + "[" + address + "]" + (field.isWhole() ? "" : field.bits().range()),
            Long.toUnsignedString(
                requireNonNull(call.contents().get(array.name())).get(i)[address]));
      }
    }
    return elements;
  }

  /** An access outside an object, which either source makes with these inputs. */
  Optional<Diagnostic> stray() {
    var made = new ArrayList<BoundsCheck.Call>();
    for (Channel channel : miter.roles.channels()) {
      for (List<Long> token :
          channel.name().equals(PortRoles.START) ? given(channel) : List.<List<Long>>of()) {
        var arguments = new HashMap<String, Long>();
        channel
            .payload()
            .forEach(field -> arguments.put(field.name(), token.get(arguments.size())));
        made.add(
            new BoundsCheck.Call(
                arguments,
                made.size() < calls.size() ? calls.get(made.size()).contents() : Map.of()));
      }
    }
    return miter.a.strays().apply(made).or(() -> miter.b.strays().apply(made));
  }

  /** Values are strings of decimal digits, as they may have 64 bits. */
  public Json json() {
    var inputs = new Json();
    for (Channel channel : miter.roles.channels()) {
      for (int i = 0; channel.isInput() && i < channel.payload().size(); i++) {
        Field field = channel.payload().get(i);
        int position = i;
        inputs.with(
            field.name(),
            given(channel).stream()
                .map(token -> number(field.name(), field.width(), token.get(position)))
                .toList());
      }
    }
    var elements = new Json();
    if (!calls.isEmpty()) {
      miter.roles.arrays().forEach(array -> elements(array).forEach(elements::with));
    }
    Json json = new Json().with("cycle", cycle).with("inputs", inputs).with("elements", elements);
    if (difference != null) {
      json.with("port", difference.port())
          .with("ordinal", difference.ordinal())
          .with("a", number(difference.port(), difference.width(), difference.a()))
          .with("b", number(difference.port(), difference.width(), difference.b()));
    }
    return json;
  }

  /** Gives the number of cycles. */
  public int writeWaveform(Writer out) {
    var waveform = new VcdWriter(run.simulator, out, "rst", false, VcdWriter.Window.ALL);
    run.replay(stimulus, waveform::sample);
    return cycle + 1;
  }
}
