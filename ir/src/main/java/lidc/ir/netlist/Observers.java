package lidc.ir.netlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Adds instances without outputs to finished modules, and changes nothing else. */
public final class Observers {
  private final Function<NetModule, List<Instance>> forModule;
  private final Map<NetModule, NetModule> converted = new HashMap<>();

  private Observers(Function<NetModule, List<Instance>> forModule) {
    this.forModule = forModule;
  }

  /** Asks for the observers of {@code top}, and of each module inside it but the user's own. */
  public static NetModule addTo(NetModule top, Function<NetModule, List<Instance>> forModule) {
    return new Observers(forModule).convert(top);
  }

  private NetModule convert(NetModule module) {
    NetModule known = module.foreign() == null ? converted.get(module) : module;
    if (known == null) {
      var names = new Namespace();
      module.portOrder().forEach(names::claim);
      module.rams().forEach(ram -> names.claim(ram.name()));
      module.cells().stream()
          .filter(cell -> cell.isNamed() && cell.op() != Op.INPUT)
          .forEach(cell -> names.claim(cell.name()));
      var instances = new ArrayList<Instance>();
      for (Instance own : module.instances()) {
        instances.add(own.with(names.claim(own.name()), convert(own.module())));
      }
      for (Instance added : forModule.apply(module)) {
        instances.add(added.with(names.claim(added.name()), added.module()));
      }
      known = module.withInstances(instances);
      NetlistVerifier.verify(known);
      converted.put(module, known);
    }
    return known;
  }
}
