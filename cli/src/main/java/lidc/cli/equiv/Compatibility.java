package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortRoles;
import org.jspecify.annotations.Nullable;

/** Whether one wrapper fits two designs. */
final class Compatibility {
  private Compatibility() {}

  /** Why it does not. */
  static Optional<Verdict> objection(Side a, Side b) {
    PortRoles own = PortRoles.of(a.module());
    PortRoles other = PortRoles.of(b.module());
    var names = new TreeSet<>(own.ports().keySet());
    names.addAll(other.ports().keySet());
    List<String> faults = new ArrayList<>();
    for (String name : names) {
      String first = describe(own.ports().get(name));
      String second = describe(other.ports().get(name));
      if (!first.equals(second)) {
        faults.add(
            "'%s' is %s in %s, and %s in %s".formatted(name, first, a.label(), second, b.label()));
      }
    }
    if (faults.isEmpty()) {
      own.others().forEach(pin -> faults.add("'" + pin.name() + "' is none of lidc's ports"));
    }
    if (faults.isEmpty() && own.channels().stream().allMatch(PortRoles.Channel::isInput)) {
      faults.add("there is no output channel to compare");
    }
    if (faults.isEmpty() && !own.arrays().isEmpty() && !own.hasCalls()) {
      faults.add("arrays are compared when a call is done, and there is no 'done_valid'");
    }
    if (faults.isEmpty()) {
      return Optional.empty();
    }
    Verdict verdict = Verdict.of(Verdict.Kind.INCOMPATIBLE, faults.get(0));
    for (String fault : faults.subList(1, faults.size())) {
      verdict = verdict.withNote(fault);
    }
    return Optional.of(verdict);
  }

  private static String describe(@Nullable Pin port) {
    return port == null
        ? "missing"
        : "an %s of %d bit%s"
            .formatted(
                port.isInput() ? "input" : "output", port.width(), port.width() > 1 ? "s" : "");
  }
}
