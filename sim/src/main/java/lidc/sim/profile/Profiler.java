package lidc.sim.profile;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.profile.Collisions;
import lidc.ir.profile.KernelSites;
import lidc.ir.profile.Outcomes;
import lidc.ir.profile.Profile;
import lidc.ir.profile.Runs;
import lidc.ir.profile.Site;
import lidc.ir.profile.Trace;
import lidc.ir.region.Region;
import lidc.sim.cdfg.KernelObserver;

/** Counts the trips, outcomes and collisions of a structured kernel that it watches. */
public final class Profiler implements KernelObserver {
  /** A longer run keeps only its counts. */
  private static final int LONGEST_TRACE = 1 << 24;

  /** The runs of equal outcomes at one site. */
  private static final class RunCounter {
    final Runs.Tally ifTrue = new Runs.Tally();
    final Runs.Tally ifFalse = new Runs.Tally();
    boolean last;
    long run;

    void count(boolean outcome) {
      if (outcome != last) {
        endRun();
      }
      last = outcome;
      run++;
    }

    void endRun() {
      if (run > 0) {
        (last ? ifTrue : ifFalse).add(run);
      }
      run = 0;
    }

    Outcomes outcomes() {
      endRun();
      return new Outcomes(ifTrue.runs(), ifFalse.runs());
    }
  }

  /** One loop or conditional. */
  private final class BranchCounter {
    final boolean isLoop;
    final boolean sense;
    final RunCounter runs = new RunCounter();
    final BitSet trace = new BitSet();
    int traced;

    BranchCounter(Region.Step step) {
      isLoop = step instanceof Region.Loop;
      sense = !(step instanceof Region.Loop loop) || loop.repeatsOn();
    }

    void count(boolean condition) {
      boolean outcome = condition == sense;
      if (++outcomes <= LONGEST_TRACE) {
        trace.set(traced++, outcome);
      }
      runs.count(isLoop || outcome);
      if (isLoop && !outcome) {
        runs.endRun();
      }
    }
  }

  /** The reads at one site. */
  private static final class ReadCounter {
    final long[] byDistance = new long[Collisions.DISTANCES];
    long reads;
  }

  /** The indices of a memory's latest writes. */
  private static final class RecentWrites {
    final long[] indices = new long[Collisions.WINDOW];
    long count;
  }

  private final KernelSites sites;
  private final Map<Instruction, BranchCounter> branches = new HashMap<>();
  private final Map<Instruction, RunCounter> tests = new HashMap<>();
  private final Map<Instruction, ReadCounter> reads = new HashMap<>();
  private final Map<Memory, RecentWrites> writes = new HashMap<>();
  private long outcomes;

  public Profiler(KernelSites sites) {
    this.sites = sites;
    sites
        .branches()
        .values()
        .forEach(branch -> branches.put(branch.instruction(), new BranchCounter(branch.step())));
    sites.tests().values().forEach(test -> tests.put(test, new RunCounter()));
    sites.reads().values().forEach(read -> reads.put(read, new ReadCounter()));
  }

  @Override
  public void branched(Instruction branch, boolean condition) {
    requireNonNull(branches.get(branch)).count(condition);
  }

  @Override
  public void tested(Instruction test, boolean outcome) {
    RunCounter counter = tests.get(test);
    if (counter != null) {
      counter.count(outcome);
    }
  }

  @Override
  public void accessed(Instruction access, long index) {
    RecentWrites recent = writes.computeIfAbsent(access.memory(), memory -> new RecentWrites());
    ReadCounter counter = reads.get(access);
    if (access.opcode() == Opcode.WRITE) {
      recent.indices[(int) (recent.count++ % Collisions.WINDOW)] = index;
    } else if (counter != null) {
      counter.reads++;
      for (long back = 1; back <= Math.min(recent.count, Collisions.WINDOW); back++) {
        if (recent.indices[(int) ((recent.count - back) % Collisions.WINDOW)] == index) {
          counter.byDistance[Collisions.entryOf(back)]++;
          return;
        }
      }
    }
  }

  /** The counts, once the last of that many calls has ended. */
  public Profile profile(long calls) {
    var counted = new LinkedHashMap<Site, Outcomes>();
    sites
        .branches()
        .forEach(
            (site, branch) -> {
              BranchCounter counter = requireNonNull(branches.get(branch.instruction()));
              counted.put(site, counter.runs.outcomes());
            });
    sites
        .tests()
        .forEach((site, test) -> counted.put(site, requireNonNull(tests.get(test)).outcomes()));
    var collisions = new LinkedHashMap<Site, Collisions>();
    sites
        .reads()
        .forEach(
            (site, read) -> {
              ReadCounter counter = requireNonNull(reads.get(read));
              collisions.put(
                  site,
                  new Collisions(
                      read.memory().name(),
                      counter.reads,
                      Arrays.stream(counter.byDistance).boxed().toList()));
            });
    return new Profile(calls, counted, collisions);
  }

  /** Every outcome, unless there were too many. */
  public Optional<Trace> trace(long calls) {
    var traces = new HashMap<Site, BitSet>();
    sites
        .branches()
        .forEach(
            (site, branch) ->
                traces.put(site, requireNonNull(branches.get(branch.instruction())).trace));
    return outcomes <= LONGEST_TRACE ? Optional.of(new Trace(calls, traces)) : Optional.empty();
  }
}
