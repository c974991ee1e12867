package lidc.ir.tune;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.Cost;
import lidc.ir.profile.Collisions;
import lidc.ir.profile.KernelSites;
import lidc.ir.profile.Outcomes;
import lidc.ir.profile.Profile;
import lidc.ir.profile.Site;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** All that a pass needs to decide whether a change pays, and to say so. One serves one kernel. */
public final class Tuning {
  /** Unasked, all passes together may add this many times the kernel's own cost, and a little. */
  private static final double MOST_GROWTH = 1;

  private static final long LEAST_ALLOWANCE = 200;

  /** How many per cent of area a per cent of the cycles is worth. */
  private static final double AREA_FOR_CYCLES = 8;

  /** The cost of the control and the ports, which even the least kernel has. */
  private static final long BASE_COST = 32;

  private final Latency latency;
  private final Wishes wishes;
  private final Diagnostics diagnostics;
  private final Map<Site, Outcomes> outcomes = new HashMap<>();
  private final Map<Site, Collisions> collisions = new HashMap<>();
  private final Map<Value, Outcomes> tests = new HashMap<>();
  private final Set<String> memoryNames = new HashSet<>();
  private final long ownCost;
  private Kernel kernel;
  private long allowance;

  /** {@code profile} is of the kernel as it stands. The copies of one place share their counts. */
  public Tuning(
      Kernel kernel, Latency latency, Profile profile, Wishes wishes, Diagnostics diagnostics) {
    this.kernel = kernel;
    kernel.memories().forEach(memory -> memoryNames.add(memory.name()));
    this.latency = latency;
    this.wishes = wishes;
    this.diagnostics = diagnostics;
    profile
        .outcomes()
        .forEach((site, counts) -> outcomes.merge(site.firstCopy(), counts, Outcomes::and));
    profile
        .collisions()
        .forEach(
            (site, met) ->
                collisions.merge(site.firstCopy(), met, (a, b) -> a.reads() >= b.reads() ? a : b));
    if (!profile.isEmpty()) {
      var sites = new KernelSites(kernel);
      profile
          .outcomes()
          .forEach(
              (site, counts) -> {
                Regions.Branch branch = sites.branches().get(site);
                Value test =
                    branch != null && site.kind() == Site.Kind.BRANCH
                        ? branch.instruction().operand(0)
                        : sites.tests().get(site);
                if (test != null && counts.wasReached()) {
                  tests.put(test, counts);
                }
              });
    }
    ownCost =
        kernel.functions().stream()
            .flatMap(function -> function.instructions().stream())
            .mapToLong(Cost::of)
            .sum();
    allowance = LEAST_ALLOWANCE + (long) (MOST_GROWTH * (double) ownCost);
  }

  /** The kernel, with the memories that passes have given it. */
  public Kernel kernel() {
    return kernel;
  }

  /** From now on, a change that adds anything is made only if the user forces it. */
  public void forbidGrowth() {
    allowance = 0;
  }

  /** A name that no memory of the kernel has had. */
  public String memoryName(String wanted) {
    var name = new StringBuilder(wanted);
    while (!memoryNames.add(name.toString())) {
      name.append('_');
    }
    return name.toString();
  }

  public void add(Memory inner) {
    kernel =
        new Kernel(
            kernel.signature(),
            kernel.body(),
            Stream.concat(kernel.memories().stream(), Stream.of(inner)).toList(),
            kernel.shared());
  }

  /** Puts banks in the place of a memory, also among the ports. */
  public void replace(Memory whole, List<Memory> banks) {
    List<Memory> memories =
        kernel.memories().stream()
            .flatMap(memory -> memory.equals(whole) ? banks.stream() : Stream.of(memory))
            .toList();
    kernel =
        new Kernel(
            kernel.signature().withBanks(whole, banks), kernel.body(), memories, kernel.shared());
  }

  /** Notes anew which function writes what, once accesses have gone to other memories. */
  public void noteAccesses() {
    kernel = new Kernel(kernel.signature(), kernel.body(), kernel.memories(), kernel.shared());
  }

  public Latency latency() {
    return latency;
  }

  public Wishes wishes() {
    return wishes;
  }

  /** A loop's constant trips, or else their mean in the profile, which is 0 if it never ran. */
  public OptionalDouble trips(Region.Loop loop) {
    Outcomes counted = outcomes.get(site(Site.Kind.LOOP, loop.source().location()));
    if (counted != null && (loop.trips() == 0 || !counted.wasReached())) {
      return OptionalDouble.of(counted.ifTrue().mean());
    }
    return loop.trips() == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) loop.trips());
  }

  /**
   * How the profile saw a conditional go; it holds only while no pass has turned the test round.
   */
  public Optional<Outcomes> outcomes(Region.Conditional conditional) {
    return Optional.ofNullable(outcomes.get(site(Site.Kind.BRANCH, conditional.location())))
        .filter(Outcomes::wasReached);
  }

  /** How often the profile saw a condition true; nothing for one that a pass has made since. */
  public Optional<Double> chance(Value condition) {
    return Optional.ofNullable(tests.get(condition)).map(Outcomes::probability);
  }

  public Optional<Collisions> collisions(Instruction read) {
    return Optional.ofNullable(collisions.get(site(Site.Kind.READ, read.location())))
        .filter(met -> met.reads() > 0);
  }

  /**
   * Grants a change that adds {@code cost}, in the measure of {@link Cost}, if the user forces it
   * or it is within the limit on growth; and then gives its remark.
   */
  public boolean grant(Wishes.Wish wish, long cost, Location at, String remark) {
    if (wish.isForbidden() || (!wish.isForced() && cost > allowance)) {
      return false;
    }
    allowance -= wish.isForced() ? 0 : cost;
    wishes.grant(wish);
    remark(at, remark);
    return true;
  }

  /** Whether a change is worth its cost, if it saves that share of its function's cycles. */
  public boolean isWorth(long cost, double savedShare) {
    return (double) cost <= AREA_FOR_CYCLES * savedShare * (double) (ownCost + BASE_COST);
  }

  public void remark(Location at, String remark) {
    diagnostics.report(Diagnostic.remark(at, remark));
  }

  private static Site site(Site.Kind kind, Location at) {
    return new Site.Numbering().next(kind, at);
  }
}
