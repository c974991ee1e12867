package lidc.ir.netlist;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Hands out names, no two of which are equal. */
public final class Namespace {
  private final Set<String> taken = new HashSet<>();
  private final Map<String, Integer> lastNumber = new HashMap<>();

  /** Takes {@code wanted} if it is free, and else that name with a number after it. */
  public String claim(String wanted) {
    String name = wanted;
    while (!taken.add(name)) {
      name = wanted + "_" + lastNumber.merge(wanted, 1, Integer::sum);
    }
    return name;
  }

  /** Takes {@code wanted}, with as many underscores after it as make it free: the rule of ports. */
  public String claimWithUnderscores(String wanted) {
    String name = wanted;
    while (!taken.add(name)) {
      name += "_";
    }
    return name;
  }
}
