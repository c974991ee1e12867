package lidc.verilog.integer;

import java.util.List;
import lidc.ir.netlist.Wire;

/**
 * A computation of equal rows, each of which gives one digit. The same logic can then serve several
 * rows in turn. A row may read only the wires that it is given, for it is built in another module.
 */
public interface Rows {
  /** The operands that every row reads, and the state that passes from row to row. */
  record Words(List<Wire> operands, List<Wire> state) {}

  record Step(List<Wire> state, Wire digit) {}

  /** Builds rows, most often in hardware that serves several of them in turn. */
  interface Folder {
    /** How many rows it will run, if at least so many are needed. */
    int rowsFor(int needed);

    /**
     * Builds the rows.
     *
     * @param feed for each row, the wires that it alone reads, at the same widths in all
     */
    Result run(Rows rows, Words start, List<List<Wire>> feed);
  }

  /** The last state, and the digit of each row. */
  record Result(List<Wire> state, List<Wire> digits) {
    /** The last {@code count} digits as one number, of which the last is the least significant. */
    public Wire number(int count) {
      return digits.subList(digits.size() - count, digits.size()).stream()
          .reduce(Wire::concat)
          .orElseThrow();
    }
  }

  /** Prepares the words at the widths that the rows from {@code first} to {@code last} need. */
  default Words fit(Words words, int first, int last) {
    return words;
  }

  /** One row, whose state keeps its widths. */
  Step row(BoundedLogic logic, Words words, List<Wire> fed);
}
