package lidc.verilog.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Port;
import lidc.verilog.unit.Schematic;

/**
 * The claim that a module emits just the tokens of its specification, in order; that each stays
 * until it is taken, without regard to ready; and that from every state all that is owed comes out.
 *
 * @param mostUnderWay the sources offer nothing while the first output is owed this many tokens
 */
public record Proof(
    String name, Schematic schematic, Specification specification, int mostUnderWay) {
  /** After a channel's name: the input that clocks it, in a module with several clocks. */
  public static final String CLOCK = "_clock";

  /** {@code -Dlidc.mutants=true} tries every cell of each netlist, and prints the figures. */
  private static final boolean ALL_MUTANTS = Boolean.getBoolean("lidc.mutants");

  private static final int ENOUGH_MUTANTS = 4;

  public Proof(String name, Schematic schematic, Specification specification) {
    this(name, schematic, specification, Integer.MAX_VALUE);
  }

  /** Proves the claim, and that it fails for several mutants, each with one cell inverted. */
  public void check() {
    FlatNetlist netlist = FlatNetlist.of(schematic.module());
    var explorer = new Explorer(this, netlist, Machine.INTACT);
    assertThat(explorer.violation()).as(name).isEmpty();

    List<Integer> cells = cellsInUse(netlist);
    Collections.shuffle(cells, new Random(1));
    long caught =
        cells.stream()
            .filter(net -> new Explorer(this, netlist, net).violation().isPresent())
            .limit(ALL_MUTANTS ? cells.size() : ENOUGH_MUTANTS)
            .count();
    if (ALL_MUTANTS) {
      System.out.printf(
          "%d states, %d of %d mutants caught: %s%n",
          explorer.states(), caught, cells.size(), name);
    }
    assertThat(caught)
        .as("mutants of %s", name)
        .isPositive()
        .isGreaterThanOrEqualTo(Math.min(ENOUGH_MUTANTS, cells.size()));
  }

  /** What is wrong with the module, if anything. */
  Optional<String> violation() {
    return new Explorer(this, FlatNetlist.of(schematic.module()), Machine.INTACT).violation();
  }

  /** The gates and registers on which some output depends. */
  private static List<Integer> cellsInUse(FlatNetlist netlist) {
    var reached = new TreeSet<Integer>();
    var work = new ArrayDeque<>(netlist.outputs().stream().map(Port::wire).toList());
    netlist.rams().forEach(ram -> work.addAll(ram.writeWires()));
    while (!work.isEmpty()) {
      int net = work.pop();
      if (net != Cell.NONE && reached.add(net)) {
        work.addAll(List.of(netlist.a(net), netlist.b(net), netlist.c(net)));
      }
    }
    reached.removeIf(net -> netlist.op(net).arity() == 0);
    return new ArrayList<>(reached);
  }

  @Override
  public String toString() {
    return name;
  }
}
