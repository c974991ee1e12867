package lidc.frontend.lid;

import static lidc.frontend.lid.LidToken.at;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.frontend.lid.LidParser.ClockContext;
import lidc.frontend.lid.LidParser.NameContext;
import lidc.frontend.lid.LidParser.TimeContext;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Spelling;
import lidc.ir.system.Clock;
import org.apache.commons.math3.fraction.BigFraction;

/** The clocks that one instance of a system can name. What names none is on the first. */
final class ClockTable {
  private static final int LONGEST_PERIOD = 1_000_000_000;

  private final Map<String, Clock> byName = new LinkedHashMap<>();
  private final List<Clock> own = new ArrayList<>();
  private final Diagnostics diagnostics;

  /**
   * Reads the declarations. The first of them stand for the clocks that the instance is given.
   *
   * @param path what the names of the instance's parts start with
   */
  ClockTable(Contents contents, List<Clock> given, String path, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    for (Contents.Scoped<ClockContext> declaration : contents.clocks()) {
      NameContext name = declaration.syntax().id;
      boolean isGiven = byName.size() < given.size();
      Clock clock =
          isGiven
              ? given.get(byName.size())
              : declare(declaration.syntax(), declaration.scope(), path);
      if (byName.putIfAbsent(name.getText(), clock) != null) {
        throw diagnostics.fatal(at(name), "clock '" + name.getText() + "' is declared twice");
      }
    }
  }

  /** The clocks that this instance adds to the whole system. */
  List<Clock> own() {
    return own;
  }

  Optional<Clock> first() {
    return byName.values().stream().findFirst();
  }

  Clock get(NameContext name) {
    Clock clock = byName.get(name.getText());
    if (clock == null) {
      throw diagnostics.fatal(
          at(name),
          "unknown clock '"
              + name.getText()
              + "'"
              + Spelling.hintOrList(name.getText(), byName.keySet()));
    }
    return clock;
  }

  private Clock declare(ClockContext syntax, Scope scope, String path) {
    String name = Contents.portName(path).replace('.', '_') + syntax.id.getText();
    int period = picoseconds(syntax.period, scope, "a period", 2, LONGEST_PERIOD);
    int phase =
        syntax.phase == null
            ? 0
            : picoseconds(syntax.phase, scope, "this clock's phase", 0, period - 1);
    var clock =
        new Clock(name, period, phase, syntax.source == null ? name : get(syntax.source).source());
    own.add(clock);
    return clock;
  }

  private int picoseconds(TimeContext time, Scope scope, String what, int least, int most) {
    BigFraction value = scope.picoseconds(time);
    if (!value.getDenominator().equals(BigInteger.ONE)) {
      throw diagnostics.fatal(at(time), what + " must be a whole number of picoseconds");
    }
    return scope.bounded(value.getNumerator(), at(time), what + " in picoseconds", least, most);
  }
}
