package lidc.verilog.integer;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.Wire;

/** Builds each row in logic of its own. */
public record LaidOutRows(BoundedLogic logic) implements Rows.Folder {
  @Override
  public int rowsFor(int needed) {
    return needed;
  }

  @Override
  public Rows.Result run(Rows rows, Rows.Words start, List<List<Wire>> feed) {
    Rows.Words words = start;
    List<Wire> digits = new ArrayList<>();
    for (int row = 0; row < feed.size(); row++) {
      Rows.Step step = rows.row(logic, rows.fit(words, row, row), feed.get(row));
      digits.add(step.digit().named("digit" + row));
      words = new Rows.Words(start.operands(), step.state());
    }
    return new Rows.Result(words.state(), digits);
  }
}
