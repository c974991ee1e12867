package lidc.cli.equiv;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.netlist.StateWord;

/** Names the loops whose whole state is loaded by the same logic in both designs. */
final class Regions {
  private static final Pattern LOOP = Pattern.compile("a\\.dut\\.(\\w*?)_line(\\d+)");

  private Regions() {}

  /** By their lines in the first design. */
  static List<String> identical(Miter miter, Transition cycle) {
    var loops = new LinkedHashMap<String, Boolean>();
    for (int index = 0; index < miter.state.size(); index++) {
      StateWord word = miter.state.get(index);
      Matcher loop = LOOP.matcher(word.owner());
      if (loop.lookingAt()) {
        String name = "the loop " + loop.group(1) + ".line" + loop.group(2);
        loops.merge(name, cycle.isIdentical(index), Boolean::logicalAnd);
      }
    }
    return loops.entrySet().stream().filter(Map.Entry::getValue).map(Map.Entry::getKey).toList();
  }
}
