package lidc.ir.opt;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.ExitTest;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.TripCount;
import lidc.ir.source.Pragma;

/**
 * Replaces loops by a copy of the body for each trip, inner ones first. A loop qualifies if it is a
 * do-while whose trips have a constant bound; its early exits stay branches. Reshapes control, so
 * it must run after rotation and before restructuring.
 */
public final class UnrollLoops implements FunctionPass {
  public static final String NAME = "unroll-loops";
  public static final String PRAGMA = "unroll";

  /** The instructions that pragmas may add to a function, beside the caller's limit. */
  private static final int PRAGMA_LIMIT = 50_000;

  /** An inner loop's trips may become constant once the loop around it is gone. */
  private static final List<FunctionPass> CLEAN_UP =
      List.of(
          new PropagateConstants(),
          new SimplifyControl(),
          new SimplifyInstructions(),
          new RemoveDeadCode());

  /** How many instructions may still be added. */
  private static final class Allowance {
    private long left;

    Allowance(long limit) {
      left = limit;
    }

    boolean take(long copies, long size) {
      boolean fits = copies <= left / size;
      left -= fits ? copies * size : 0;
      return fits;
    }
  }

  private final int limit;

  /** Loops without a pragma may add {@code limit} instructions to a function, together. */
  public UnrollLoops(int limit) {
    this.limit = limit;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void run(Function function) {
    var unasked = new Allowance(limit);
    var asked = new Allowance(PRAGMA_LIMIT + (long) limit);
    while (unrollDisjointLoops(function, unasked, asked)) {
      CLEAN_UP.forEach(pass -> pass.run(function));
    }
  }

  /** A loop's pragma, if it has one. */
  public static Optional<Pragma> pragmaOf(Block header) {
    return Stream.ofNullable(header.loop())
        .flatMap(source -> source.pragmas().stream())
        .filter(pragma -> pragma.name().equals(PRAGMA))
        .findFirst();
  }

  /** Whether a pragma asks that its loop stay as it is. */
  public static boolean forbids(Pragma pragma) {
    return pragma.number("factor") == 1
        || !pragma.options().getOrDefault("off", "false").equals("false");
  }

  private static boolean unrollDisjointLoops(
      Function function, Allowance unasked, Allowance asked) {
    Edges.removeUnreachable(function);
    var changed = new HashSet<Loop>();
    var chosen = new LinkedHashMap<DoWhile, Long>();
    for (Loop loop : LoopForest.withPreheaders(function).innermostFirst()) {
      Optional<DoWhile> form = DoWhile.allowingEarlyExits(loop);
      if (loop.children().stream().anyMatch(changed::contains)) {
        changed.add(loop);
      } else if (form.isPresent()) {
        long trips = mostTrips(form.get());
        if (trips != TripCount.UNKNOWN && isGranted(loop, trips, unasked, asked)) {
          changed.add(loop);
          chosen.put(form.get(), trips);
        }
      }
    }
    var copies = new ArrayList<LoopCopies>();
    chosen.forEach((loop, trips) -> copies.add(new LoopCopies(function, loop, trips)));
    DominatorTree dominators = DominatorTree.of(function);
    copies.forEach(each -> each.mendUses(dominators));
    return !copies.isEmpty();
  }

  private static long mostTrips(DoWhile loop) {
    return LongStream.concat(
            LongStream.of(TripCount.of(loop)),
            ExitTest.all(loop).stream().mapToLong(TripCount::allowedBy))
        .filter(trips -> trips != TripCount.UNKNOWN)
        .min()
        .orElse(TripCount.UNKNOWN);
  }

  private static boolean isGranted(Loop loop, long trips, Allowance unasked, Allowance asked) {
    Optional<Pragma> pragma = pragmaOf(loop.header());
    long size = loop.blocks().stream().mapToLong(block -> block.instructions().size()).sum();
    boolean isAsked =
        pragma
            .filter(wish -> !wish.options().containsKey("factor") || wish.number("factor") >= trips)
            .isPresent();
    return pragma.filter(UnrollLoops::forbids).isEmpty()
        && (isAsked ? asked : unasked).take(trips - 1, size);
  }
}
