package lidc.ir.profile;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;

/** The sites of a structured kernel, in the order in which lowering makes their scopes. */
public final class KernelSites {
  private final Map<Site, Regions.Branch> branches = new LinkedHashMap<>();
  private final Map<Site, Instruction> reads = new LinkedHashMap<>();

  private final Map<Site, Instruction> tests = new LinkedHashMap<>();

  public KernelSites(Kernel kernel) {
    var numbering = new Site.Numbering();
    List<Function> functions =
        Stream.concat(Stream.of(kernel.body()), kernel.body().sharedCallees().stream()).toList();
    List<Instruction> all =
        functions.stream().flatMap(function -> function.instructions().stream()).toList();
    for (Function function : functions) {
      for (Regions.Branch branch : Regions.branches(function)) {
        branches.put(
            branch.step() instanceof Region.Loop loop
                ? numbering.next(Site.Kind.LOOP, loop.source().location())
                : numbering.next(Site.Kind.BRANCH, branch.instruction().location()),
            branch);
      }
    }
    Set<Memory> written =
        all.stream().flatMap(step -> step.writtenMemories().stream()).collect(Collectors.toSet());
    for (Instruction read : all) {
      if (read.opcode() == Opcode.READ && written.contains(read.memory())) {
        reads.put(numbering.next(Site.Kind.READ, read.location()), read);
      }
    }
    all.stream()
        .filter(KernelSites::isTest)
        .forEach(test -> tests.put(numbering.next(Site.Kind.TEST, test.location()), test));
  }

  private static boolean isTest(Instruction value) {
    return value.type().equals(Type.I1)
        && value.opcode().isPure()
        && value.users().stream().anyMatch(user -> user.opcode().isPure());
  }

  /** The conditions whose outcomes no conditional need show, as those of selects. */
  public Map<Site, Instruction> tests() {
    return Collections.unmodifiableMap(tests);
  }

  /** All sites that have {@link Outcomes}. */
  public List<Site> decisions() {
    return Stream.concat(branches.keySet().stream(), tests.keySet().stream()).toList();
  }

  /** The loops and conditionals. */
  public Map<Site, Regions.Branch> branches() {
    return Collections.unmodifiableMap(branches);
  }

  /** The reads of memories that the kernel also writes. */
  public Map<Site, Instruction> reads() {
    return Collections.unmodifiableMap(reads);
  }
}
