package lidc.verilog.arithmetic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.Rows;

/**
 * Builds rows as a chain of rings, in a module of their own. A ring has {@code rows} rows behind
 * its registers. An operation goes round it {@code interval} times, and then enters the next one;
 * behind the last stand registers for the result. The input {@link #tick} k says that one enters
 * ring k.
 *
 * <p>The logic that asked for the rows gets an output for each input of that module, and an input
 * for each output, under the same names.
 */
final class Rings implements Rows.Folder {
  static final String TO_RINGS = "to_rings";
  static final String FROM_RINGS = "from_rings";

  private final ModuleBuilder outer;
  private final ModuleBuilder m;
  private final BoundedLogic logic;
  private final int rows;
  private final int interval;
  private final Wire enable;
  private int needed;
  private int ports;

  Rings(
      ModuleBuilder outer,
      String name,
      Function<ModuleBuilder, BoundedLogic> logicOf,
      int rows,
      int interval) {
    this.outer = outer;
    this.rows = rows;
    this.interval = interval;
    m = new ModuleBuilder(name, "Rings of " + rows + " rows, for " + interval + " cycles each");
    logic = logicOf.apply(m);
    enable = m.input(FoldedDatapaths.ENABLE, 1);
  }

  static String tick(int ring) {
    return "tick_" + ring;
  }

  /** The rows that the operation asked for; none if it has no use for rings. */
  int needed() {
    return needed;
  }

  int count() {
    return (needed + rows * interval - 1) / (rows * interval);
  }

  NetModule module() {
    return m.build();
  }

  @Override
  public int rowsFor(int least) {
    needed = least;
    return count() * rows * interval;
  }

  @Override
  public Rows.Result run(Rows row, Rows.Words start, List<List<Wire>> feed) {
    var words =
        new Rows.Words(
            start.operands().stream().map(this::enter).toList(),
            start.state().stream().map(this::enter).toList());
    List<List<Wire>> waiting = new ArrayList<>();
    for (int i = 0; i < feed.get(0).size(); i++) {
      int lane = i;
      waiting.add(feed.stream().map(fed -> enter(fed.get(lane))).toList());
    }
    List<Wire> digits = new ArrayList<>();
    for (int ring = 0; ring < count(); ring++) {
      int first = ring * rows * interval;
      var next = new Ring(ring);
      digits = new ArrayList<>(Bank.held(m, "digits" + ring, next.load, digits));
      words = next.turn(row, row.fit(words, first, first + rows * interval - 1), waiting, digits);
      waiting.replaceAll(
          lane -> Bank.held(m, "waiting", next.load, lane.subList(rows * interval, lane.size())));
    }
    Wire load = m.input(tick(count()), 1).and(enable);
    return new Rows.Result(
        words.state().stream().map(word -> leave(held("state", load, word))).toList(),
        Bank.held(m, "digits", load, digits).stream().map(this::leave).toList());
  }

  private Wire enter(Wire wire) {
    if (wire.isConstant()) {
      return m.constant(wire.width(), wire.constantValue());
    }
    outer.output(TO_RINGS + ports, wire);
    return m.input(TO_RINGS + ports++, wire.width());
  }

  private Wire leave(Wire wire) {
    m.output(FROM_RINGS + ports, wire);
    return outer.input(FROM_RINGS + ports++, wire.width());
  }

  private Wire held(String name, Wire load, Wire word) {
    return Bank.held(m, name, load, List.of(word)).get(0);
  }

  private final class Ring {
    final int number;
    final Wire tick;
    final Wire load;

    Ring(int number) {
      this.number = number;
      tick = m.input(tick(number), 1);
      load = tick.and(enable);
    }

    /** Gives the words as they are at the end of a turn, and adds the digits of all turns. */
    Rows.Words turn(Rows row, Rows.Words entering, List<List<Wire>> feed, List<Wire> digits) {
      List<Wire> operands =
          entering.operands().stream().map(word -> held("operand" + number, load, word)).toList();
      List<Register> registers =
          entering.state().stream()
              .map(word -> m.register("state" + number, word.width()))
              .toList();
      List<List<Wire>> heads = feed.stream().map(this::queue).toList();
      List<Wire> state = List.copyOf(registers);
      List<Wire> fresh = new ArrayList<>();
      for (int i = 0; i < rows; i++) {
        int at = i;
        List<Wire> fed = heads.stream().map(lane -> lane.get(at)).toList();
        Rows.Step step = row.row(logic, new Rows.Words(operands, state), fed);
        state = step.state();
        fresh.add(step.digit());
      }
      for (int i = 0; i < registers.size(); i++) {
        Wire initial = entering.state().get(i);
        registers
            .get(i)
            .loadWhen(
                enable,
                initial.isConstant() && initial.constantValue() == 0
                    ? state.get(i).and(tick.not().replicate(initial.width()))
                    : tick.mux(initial, state.get(i)));
      }
      digits.addAll(withEarlier(fresh));
      return new Rows.Words(operands, state);
    }

    /** What the rows read in each turn. The words of the last turn simply stay where they are. */
    private List<Wire> queue(List<Wire> lane) {
      int moving = rows * (interval - 1);
      var bank = new Bank(m, "feed" + number, moving, lane.get(0).width());
      List<Wire> all = new ArrayList<>(bank.words());
      all.addAll(Bank.held(m, "last_feed" + number, load, lane.subList(moving, moving + rows)));
      bank.loadWhen(enable, tick, lane.subList(0, moving), all.subList(rows, all.size()));
      return all.subList(0, rows);
    }

    private List<Wire> withEarlier(List<Wire> fresh) {
      var bank = new Bank(m, "made" + number, rows * (interval - 1), fresh.get(0).width());
      List<Wire> all = new ArrayList<>(bank.words());
      all.addAll(fresh);
      bank.loadWhen(enable, all.subList(rows, all.size()));
      return Collections.unmodifiableList(all);
    }
  }
}
