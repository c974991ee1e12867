package lidc.verilog.print;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.PortSlice;
import lidc.ir.netlist.VerilogNames;

/** The legal, distinct identifiers of one printed module. Its ports have the first choice. */
final class Identifiers {
  static final String CLOCK = "clk";

  private final String moduleName;
  private final boolean hasClock;
  private final boolean hasReset;
  private final Map<NetModule, Identifiers> units;
  private final Namespace namespace = new Namespace();
  private final Set<String> declared = new HashSet<>();
  private final Map<String, String> ports = new HashMap<>();

  private Identifiers(
      NetModule module,
      String moduleName,
      boolean isTop,
      ResetStyle reset,
      Map<NetModule, Identifiers> units) {
    this.moduleName = moduleName;
    this.units = units;
    boolean hasOtherClocks = module.instances().stream().anyMatch(Instance::hasOwnClock);
    hasClock = module.needsClock() || (isTop && !hasOtherClocks);
    hasReset = isTop || module.needsReset();
    declared.add(namespace.claim(CLOCK));
    declared.add(namespace.claim(reset.port()));
    for (String port : module.portOrder()) {
      ports.computeIfAbsent(
          PortSlice.portOf(port), name -> namespace.claimWithUnderscores(VerilogNames.legal(name)));
    }
    declared.addAll(ports.values());
    namespace.claim(moduleName);
  }

  static Identifiers ofTop(
      NetModule module, String name, ResetStyle reset, Map<NetModule, Identifiers> units) {
    return new Identifiers(module, name, true, reset, units);
  }

  static Identifiers ofUnit(
      NetModule module, String name, ResetStyle reset, Map<NetModule, Identifiers> units) {
    return new Identifiers(module, name, false, reset, units);
  }

  String moduleName() {
    return moduleName;
  }

  boolean hasClock() {
    return hasClock;
  }

  boolean hasReset() {
    return hasReset;
  }

  String port(String name) {
    return requireNonNull(ports.get(name));
  }

  /** The identifiers of an instance's module, which has been printed already. */
  Identifiers inside(Instance instance) {
    return requireNonNull(units.get(instance.module()));
  }

  String claim(String wanted) {
    String name = namespace.claim(VerilogNames.legal(wanted));
    declared.add(name);
    return name;
  }

  /** A name that nothing inside the instance has, since Verilator would see that as hiding it. */
  String claim(Instance instance) {
    String name = claim(instance.name());
    while (inside(instance).declared.contains(name)) {
      name = claim(name + "_");
    }
    return name;
  }
}
