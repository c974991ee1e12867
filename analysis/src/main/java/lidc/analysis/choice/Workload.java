package lidc.analysis.choice;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.profile.Outcomes;
import lidc.ir.profile.Profile;
import lidc.ir.profile.Runs;
import lidc.ir.profile.Site;

/**
 * How a call goes through a circuit: each loop's trips and each conditional's outcomes. Scopes are
 * named by number, so one workload serves every placement of a kernel.
 */
public final class Workload {
  /** What a loop whose length depends on data counts as, if nothing is known of it. */
  public static final long ASSUMED_TRIPS = 100;

  /** Where a decision's figures come from. */
  public enum Basis {
    CONSTANT,
    PROFILE,
    ASSUMED
  }

  /**
   * A loop, or a conditional.
   *
   * @param scope the number of the loop or of the true arm; the false arm has the next
   */
  public record Decision(Site site, int scope, Outcomes outcomes, Basis basis) {
    public boolean isLoop() {
      return site.kind() == Site.Kind.LOOP;
    }

    public double trips() {
      return Math.max(1, outcomes.ifTrue().mean());
    }
  }

  private final long calls;
  private final List<Decision> decisions;

  private Workload(long calls, List<Decision> decisions) {
    this.calls = calls;
    this.decisions = decisions;
  }

  public static Workload of(Circuit circuit, Profile profile) {
    var numbering = new Site.Numbering();
    var decisions = new ArrayList<Decision>();
    List<Scope> scopes = circuit.scopes();
    for (int i = 0; i < scopes.size(); i += scopes.get(i).kind() == Scope.Kind.ARM ? 2 : 1) {
      Scope scope = scopes.get(i);
      if (scope.kind() == Scope.Kind.FUNCTION) {
        continue;
      }
      boolean isLoop = scope.kind() == Scope.Kind.LOOP;
      Site site = numbering.next(isLoop ? Site.Kind.LOOP : Site.Kind.BRANCH, scope.location());
      Outcomes known = profile.outcomes().get(site);
      if (isLoop && scope.trips() > 0) {
        decisions.add(new Decision(site, i, trips(scope.trips()), Basis.CONSTANT));
      } else if (known != null) {
        decisions.add(new Decision(site, i, known, Basis.PROFILE));
      } else {
        decisions.add(
            new Decision(
                site, i, isLoop ? trips(ASSUMED_TRIPS) : assumed(scopes, i), Basis.ASSUMED));
      }
    }
    return new Workload(Math.max(1, profile.calls()), decisions);
  }

  private static Outcomes trips(long count) {
    return Outcomes.ofTrips(new Runs(List.of(new Runs.Bucket(1, count))));
  }

  /** A loop's own test lets its body run; any other goes both ways equally. */
  private static Outcomes assumed(List<Scope> scopes, int trueArm) {
    Scope next = trueArm + 2 < scopes.size() ? scopes.get(trueArm + 2) : null;
    if (next != null
        && next.kind() == Scope.Kind.LOOP
        && next.parent().kind() == Scope.Kind.ARM
        && next.location().equals(scopes.get(trueArm).location())) {
      return Outcomes.ofProbability(next.parent().equals(scopes.get(trueArm)) ? 1 : 0);
    }
    Scope arm = scopes.get(trueArm);
    return Outcomes.ofProbability(
        arm.location().equals(arm.parent().location()) && arm.parent().kind() == Scope.Kind.LOOP
            ? 1
            : 0.5);
  }

  /** How many calls the figures stand for. */
  public long calls() {
    return calls;
  }

  public List<Decision> decisions() {
    return Collections.unmodifiableList(decisions);
  }

  /** The same, except that each of these loops runs once. */
  public Workload without(Set<Integer> loops) {
    return new Workload(
        calls,
        decisions.stream()
            .map(
                old ->
                    loops.contains(old.scope())
                        ? new Decision(old.site(), old.scope(), trips(1), old.basis())
                        : old)
            .toList());
  }

  /** How often each scope runs in one call, on average. */
  public Map<Scope, Double> visits(Circuit circuit) {
    return visits(circuit, Decision::trips);
  }

  /** The same if each loop had the given trips. */
  Map<Scope, Double> visits(Circuit circuit, ToDoubleFunction<Decision> trips) {
    var shares = new HashMap<Scope, Double>();
    for (Decision decision : decisions) {
      double probability = decision.outcomes().probability();
      shares.put(
          circuit.scopes().get(decision.scope()),
          decision.isLoop() ? trips.applyAsDouble(decision) : probability);
      if (!decision.isLoop()) {
        shares.put(circuit.scopes().get(decision.scope() + 1), 1 - probability);
      }
    }
    var callers = new HashMap<Scope, List<Scope>>();
    for (Node node : circuit.nodes()) {
      if (node.unit() instanceof Unit.Call call) {
        callers
            .computeIfAbsent(circuit.scopes().get(call.function()), callee -> new ArrayList<>())
            .add(node.scope());
      }
    }
    var visits = new HashMap<>(Map.of(circuit.root(), 1.0));
    circuit.scopes().forEach(scope -> visit(scope, shares, callers, visits));
    return visits;
  }

  private static double visit(
      Scope scope,
      Map<Scope, Double> shares,
      Map<Scope, List<Scope>> callers,
      Map<Scope, Double> visits) {
    Double count = visits.get(scope);
    if (count == null) {
      List<Scope> sources =
          scope.kind() == Scope.Kind.FUNCTION
              ? callers.getOrDefault(scope, List.of())
              : List.of(scope.parent());
      count =
          shares.getOrDefault(scope, 1.0)
              * sources.stream().mapToDouble(from -> visit(from, shares, callers, visits)).sum();
      visits.put(scope, count);
    }
    return count;
  }
}
