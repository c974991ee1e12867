package lidc.ir.profile;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;

/** The profile that the source gives in pragmas. */
public final class DeclaredProfile {
  public static final String TRIP_COUNT = "loop_tripcount";
  public static final String LOOP = "loop";
  public static final String BRANCH = "branch";

  /** The pragmas that are obeyed, or warned of, here. */
  public static final Set<String> PRAGMAS = Set.of(TRIP_COUNT, LOOP, BRANCH);

  private static final double MOST_TRIPS = 1e12;

  private final Diagnostics diagnostics;
  private final Map<Site, Outcomes> outcomes = new LinkedHashMap<>();
  private final Set<Pragma> obeyed = new HashSet<>();

  private DeclaredProfile(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Reads those of {@code pragmas} that are among {@link #PRAGMAS}. */
  public static Profile of(KernelSites sites, List<Pragma> pragmas, Diagnostics diagnostics) {
    var declared = new DeclaredProfile(diagnostics);
    List<Pragma> own = pragmas.stream().filter(pragma -> PRAGMAS.contains(pragma.name())).toList();
    if (own.isEmpty()) {
      return Profile.NONE;
    }
    sites.branches().forEach((site, branch) -> declared.read(site, branch.step(), own));
    sites.tests().forEach((site, test) -> own.forEach(pragma -> declared.read(site, test, pragma)));
    own.stream().filter(pragma -> !declared.obeyed.contains(pragma)).forEach(declared::warnOfIdle);
    return new Profile(0, declared.outcomes, Map.of());
  }

  private void read(Site site, Region.Step step, List<Pragma> pragmas) {
    if (step instanceof Region.Loop loop && loop.trips() == 0) {
      for (Pragma pragma : loop.source().pragmas()) {
        double trips = trips(pragma);
        if (trips > 0) {
          obeyed.add(pragma);
          outcomes.put(site, Outcomes.ofTrips(Runs.ofMean(Math.min(trips, MOST_TRIPS))));
        }
      }
    } else if (step instanceof Region.Conditional conditional) {
      pragmas.stream()
          .filter(pragma -> pragma.name().equals(BRANCH) && probability(pragma) >= 0)
          .forEach(pragma -> read(site, conditional, pragma));
    }
  }

  /** Passes turn tests round, so the pragma's arm is the one that holds its statements. */
  private void read(Site site, Region.Conditional conditional, Pragma pragma) {
    Pragma.Arm arm = pragma.arm();
    if (arm == null || !arm.test().contains(conditional.location())) {
      return;
    }
    boolean isTrueArm = holdsWorkOf(conditional.ifTrue(), arm);
    if (isTrueArm != holdsWorkOf(conditional.ifFalse(), arm)) {
      // Of the tests of one '&&', the last decides alone.
      boolean testsAgain =
          (isTrueArm ? conditional.ifTrue() : conditional.ifFalse())
              .steps().stream()
                  .anyMatch(
                      step ->
                          step instanceof Region.Conditional next
                              && arm.test().contains(next.location()));
      double share = testsAgain ? 1 : probability(pragma);
      obeyed.add(pragma);
      outcomes.put(site, Outcomes.ofProbability(isTrueArm ? share : 1 - share));
    }
  }

  /**
   * An arm that has become a select matters only if its test is on a recurrence, and so may be
   * guessed.
   */
  private void read(Site site, Instruction test, Pragma pragma) {
    Pragma.Arm arm = pragma.arm();
    if (!pragma.name().equals(BRANCH)
        || probability(pragma) < 0
        || arm == null
        || !arm.test().contains(test.location())) {
      return;
    }

    for (Instruction user : test.users()) {
      if (user.opcode() == Opcode.SELECT && user.operand(0).equals(test) && leadsTo(user, test)) {
        boolean isTrueArm = isWorkOf(user.operand(1), arm);
        if (isTrueArm != isWorkOf(user.operand(2), arm)) {
          obeyed.add(pragma);
          outcomes.put(
              site,
              Outcomes.ofProbability(isTrueArm ? probability(pragma) : 1 - probability(pragma)));
        }
      }
    }
  }

  private static boolean leadsTo(Instruction from, Instruction to) {
    var reached = new HashSet<Instruction>();
    var work = new ArrayDeque<>(List.of(from));
    while (!work.isEmpty()) {
      work.pop().users().stream().filter(reached::add).forEach(work::push);
    }
    return reached.contains(to);
  }

  private static boolean isWorkOf(Value value, Pragma.Arm arm) {
    return value instanceof Instruction work && arm.body().contains(work.location());
  }

  private static boolean holdsWorkOf(Region region, Pragma.Arm arm) {
    return region.operations().anyMatch(operation -> arm.body().contains(operation.location()));
  }

  /** 0 or less if the pragma gives none. */
  private double trips(Pragma pragma) {
    if (pragma.name().equals(TRIP_COUNT)) {
      long mean = pragma.number("avg");
      return mean > 0 ? mean : (pragma.number("min") + (double) pragma.number("max")) / 2;
    }
    double repeats = pragma.name().equals(LOOP) ? probability(pragma) : -1;
    return repeats < 0 || repeats == 1 ? 0 : 1 / (1 - repeats);
  }

  /** Less than 0 if the pragma gives none. */
  private static double probability(Pragma pragma) {
    String text = pragma.options().getOrDefault("probability", "").replaceAll("[()]", "");
    return text.matches("0|0?\\.\\d+|1(\\.0*)?") ? Double.parseDouble(text) : -1;
  }

  private void warnOfIdle(Pragma pragma) {
    diagnostics.warning(
        pragma.location(), "pragma '" + pragma.name() + "' has no effect: " + whyIdle(pragma));
  }

  private String whyIdle(Pragma pragma) {
    if (!pragma.name().equals(TRIP_COUNT) && probability(pragma) < 0) {
      return "it needs 'probability=P', with P from 0 to 1";
    }
    if (pragma.name().equals(BRANCH)) {
      return pragma.arm() == null
          ? "it must stand inside the braces of an arm of an 'if'"
          : "the circuit takes the same time with and without this arm, or the arm ends a loop";
    }
    if (trips(pragma) <= 0) {
      return pragma.name().equals(LOOP)
          ? "a loop that always repeats never ends"
          : "it needs 'avg=N' or 'max=N', with a whole number above 0";
    }
    return "it stands in no loop whose length depends on data";
  }
}
