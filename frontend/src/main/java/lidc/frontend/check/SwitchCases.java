package lidc.frontend.check;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Collects the labels of one {@code switch}. */
final class SwitchCases {
  private final Expr value;
  private final Labels.Region region;
  private final NavigableMap<BigInteger, Range> ranges = new TreeMap<>();
  private Stmt.@Nullable Label otherwise;

  private record Range(BigInteger high, Stmt.Case jump, Location location) {}

  /** Starts a switch on a promoted integer. */
  SwitchCases(Expr value, Labels.Region region) {
    this.value = value;
    this.region = region;
  }

  Labels.Region region() {
    return region;
  }

  Stmt.Label addCase(BigInteger first, BigInteger last, Location at) {
    BigInteger low = new Expr.Literal(value.type(), first.longValue()).number();
    BigInteger high = new Expr.Literal(value.type(), last.longValue()).number();
    var label = new Stmt.Label("case");
    if (low.compareTo(high) <= 0) {
      Map.Entry<BigInteger, Range> below = ranges.floorEntry(high);
      if (below != null && below.getValue().high().compareTo(low) >= 0) {
        throw new Rejection(
            Diagnostic.error(at, "duplicate case value " + low.max(below.getKey()))
                .withNote(below.getValue().location(), "it is first used here"));
      }
      ranges.put(low, new Range(high, new Stmt.Case(low.longValue(), high.longValue(), label), at));
    }
    return label;
  }

  Stmt.Label addDefault(Location at) {
    if (otherwise != null) {
      throw new Rejection(at, "this switch already has a 'default' label");
    }
    otherwise = new Stmt.Label("default");
    return otherwise;
  }

  Stmt dispatch(Stmt.Label exit, Location at) {
    List<Stmt.Case> cases = ranges.values().stream().map(Range::jump).toList();
    return new Stmt.Dispatch(value, cases, otherwise == null ? exit : otherwise, at);
  }
}
