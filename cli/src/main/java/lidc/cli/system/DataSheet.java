package lidc.cli.system;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.ir.ports.Pin;
import lidc.ir.ports.SystemPorts;
import lidc.ir.schedule.Lane;
import lidc.ir.schedule.Times;
import lidc.ir.schedule.Timetable;
import lidc.ir.schedule.Word;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.verilog.island.StaticSystem;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.util.ArithmeticUtils;

/** All that a neighbour must know of a system that runs from its words, and what its wires hold. */
public final class DataSheet {
  private static final int LONGEST_WORD_SHOWN = 400;

  private final SystemDesign design;
  private final StaticControl control;
  private final Timetable timetable;
  private final Network network;
  private final Findings findings;

  private DataSheet(SystemDesign design, StaticControl control, Findings findings) {
    this.design = design;
    this.control = control;
    this.findings = findings;
    timetable = control.timetable();
    network = timetable.network();
  }

  /** Adds the sheet as text, and under the key {@code data_sheet}. */
  public static void add(Findings findings, SystemDesign design, StaticControl control) {
    var json = new Json();
    new DataSheet(design, control, findings.writingTo(json)).write();
    findings.json().with("control", "static").with("data_sheet", json);
  }

  static String text(SystemDesign design, StaticControl control) {
    var findings = new Findings(new Json());
    add(findings, design, control);
    return findings.text();
  }

  /** The word of every station, in the form of a self-timed schedule. */
  public static void addSchedule(Findings findings, Timetable timetable) {
    var words = new LinkedHashMap<String, String>();
    for (int i = 0; i < timetable.moves().size(); i++) {
      words.put(
          timetable.network().station(i).name(),
          timetable.moves().get(i).firings().word().toString());
    }
    findings.line("schedule, in the cycles of each station's clock:");
    findings.table("schedule", words);
    findings.json().with("schedule_found", true);
  }

  private void write() {
    BigFraction throughput = design.sized().period().reciprocal();
    List<Word> words =
        IntStream.range(0, timetable.moves().size())
            .filter(station -> network.station(station).clock().equals(network.clocks().get(0)))
            .mapToObj(station -> timetable.moves().get(station).firings().word())
            .toList();
    long startUp = words.stream().mapToLong(word -> word.startUp().length()).max().orElse(0);
    long p =
        words.stream()
            .mapToLong(word -> word.period().length())
            .reduce(throughput.getDenominatorAsLong(), ArithmeticUtils::lcm);
    long k = throughput.multiply(p).longValue();
    long depth = timetable.depth();
    long flushTime = timetable.flushTime();
    boolean restarts = StaticSystem.restarts(timetable);
    findings.line(
        "data sheet of '"
            + network.name()
            + "'"
            + (network.clocks().size() == 1
                ? ":"
                : ", in cycles of '" + network.clocks().get(0).name() + "':"));
    findings.line(
        "  mode: "
            + (control.packet() == 0
                ? "stream"
                : "transaction, in packets of " + control.packet() + " iterations"));
    findings.line(
        "  clocks: "
            + network.clocks().stream().map(Clock::port).collect(joining(", "))
            + "; reset: "
            + design.settings().reset().port());
    findings.line("  k = " + k + ", p = " + p + ", start-up " + startUp + ", depth " + depth);
    findings.line(
        "  flush time "
            + flushTime
            + (restarts ? ", and then it starts afresh" : "; only reset starts it afresh"));
    findings
        .json()
        .with("mode", control.packet() == 0 ? "stream" : "transaction")
        .with("packet", control.packet())
        .with("k", k)
        .with("p", p)
        .with("start_up", startUp)
        .with("depth", depth)
        .with("flush_time", flushTime)
        .with("restarts", restarts);
    var ports = new Json();
    design.ports().streams().forEach(pins -> ports.with(pins.terminal().name(), port(pins)));
    List<Json> wires =
        IntStream.range(0, network.connections().size()).mapToObj(this::wire).toList();
    findings.json().with("ports", ports).with("wires", wires);
  }

  private Json port(SystemPorts.StreamPins pins) {
    Network.Terminal terminal = pins.terminal();
    Times times = timetable.of(terminal);
    String word = times.word().toString();
    String rate = Json.fraction(new BigFraction(times.perPeriod(), times.period()));
    String neighbour =
        terminal.pace() > 0 ? "synchronous" : terminal.steady() ? "steady" : "irregular";
    int slots =
        terminal.pace() > 0
            ? waitingRoom(terminal)
            : terminal.isInput() || terminal.steady() ? 0 : 1;
    Pin flush = pins.flush();
    findings.line(
        "  "
            + (terminal.isInput() ? "in " : "out ")
            + terminal.name()
            + ": "
            + (word.length() <= LONGEST_WORD_SHOWN
                ? word
                : "a word of " + (word.length() - 2) + " digits")
            + (network.clocks().size() == 1 ? "" : " on '" + terminal.clock().name() + "'")
            + "; "
            + neighbour
            + ", rate "
            + rate
            + ", first in cycle "
            + times.at(0)
            + (slots == 0 ? "" : ", FIFO " + slots)
            + (flush == null ? "" : ", ended by " + flush.name()));
    Json json =
        new Json()
            .with("word", word)
            .with("neighbour", neighbour)
            .with("rate", rate)
            .with("first_cycle", times.at(0))
            .with("fifo", slots);
    return flush == null ? json : json.with("flush", flush.name());
  }

  /** The registers of a terminal's wires beyond those that their lengths need. */
  private int waitingRoom(Network.Terminal terminal) {
    int slots = 0;
    for (int i = 0; i < network.connections().size(); i++) {
      Connection wire = network.connections().get(i);
      if (network
          .station((terminal.isInput() ? wire.from() : wire.to()).station())
          .equals(terminal)) {
        slots += timetable.lane(i).registers() - wire.repeaters() - 1;
      }
    }
    return slots;
  }

  /** One wire, with the keys that it has under handshakes. */
  static Json json(Timetable timetable, int position) {
    Lane lane = timetable.lane(position);
    return WireFindings.json(timetable.network(), timetable.network().connections().get(position))
        .with("kind", "static")
        .with("queue", lane.spills())
        .with("slots", lane.registers());
  }

  private Json wire(int position) {
    Connection wire = network.connections().get(position);
    Lane lane = timetable.lane(position);
    Json json = json(timetable, position);
    String line =
        "  wire "
            + wire.name()
            + ": repeaters "
            + wire.repeaters()
            + ", registers "
            + lane.registers();
    if (network.crossesClocks(wire)) {
      json.with("crossing_slots", timetable.slots(position))
          .with("back_pressure", timetable.hasBackPressure(wire));
      line +=
          ", a crossing of "
              + timetable.slots(position)
              + " slots"
              + (timetable.hasBackPressure(wire) ? "" : " without back-pressure");
    }
    findings.line(line);
    return json;
  }
}
