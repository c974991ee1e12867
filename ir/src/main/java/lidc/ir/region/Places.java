package lidc.ir.region;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Value;
import org.jspecify.annotations.Nullable;

/** Where each value of a structured function stands among its loops and arms. */
public final class Places {
  /** A region, with the loop or conditional that it belongs to, and all around that. */
  public static final class Place {
    private final Region region;
    private final Region.@Nullable Step step;
    private final List<Place> path;

    private Place(Region region, Region.@Nullable Step step, List<Place> outer) {
      this.region = region;
      this.step = step;
      path = Stream.concat(outer.stream(), Stream.of(this)).toList();
    }

    public Region region() {
      return region;
    }

    public Region.@Nullable Step step() {
      return step;
    }

    /** The function's body first, and this place last. */
    public List<Place> path() {
      return path;
    }

    public boolean isArm() {
      return step instanceof Region.Conditional;
    }

    /** The loops around this place, or of which it is the body, outermost first. */
    public List<Region.Loop> loops() {
      return path.stream()
          .map(Place::step)
          .filter(Region.Loop.class::isInstance)
          .map(Region.Loop.class::cast)
          .toList();
    }

    public boolean holds(Place inner) {
      return inner.path.size() >= path.size() && inner.path.get(path.size() - 1).equals(this);
    }

    /** Whether each run of this place runs {@code inner}, which it holds, at least once. */
    public boolean alwaysRuns(Place inner) {
      return inner.path.stream().skip(path.size()).noneMatch(Place::isArm);
    }

    /** The innermost place that holds both. */
    public Place commonWith(Place other) {
      int depth = Math.min(path.size(), other.path.size()) - 1;
      while (!path.get(depth).equals(other.path.get(depth))) {
        depth--;
      }
      return path.get(depth);
    }

    /** Whether the two lie in the two arms of one conditional. */
    public boolean excludes(Place other) {
      int depth = commonWith(other).path.size();
      return depth < Math.min(path.size(), other.path.size())
          && path.get(depth).isArm()
          && path.get(depth).step == other.path.get(depth).step;
    }
  }

  private final Place top;
  private final Map<Region, Place> ofRegions = new HashMap<>();
  private final Map<Value, Place> homes = new HashMap<>();
  private final Map<Value, Integer> positions = new HashMap<>();
  private final Map<Value, Region.Carried> carried = new HashMap<>();
  private final Map<Value, Region.Conditional> merging = new HashMap<>();
  private final List<Region.Loop> loops = new ArrayList<>();

  public Places(Region body) {
    top = visit(body, null, List.of());
  }

  /** A parameter or a constant stands in the function's body. A loop's phis stand in its own. */
  public Place of(Value value) {
    return homes.getOrDefault(value, top);
  }

  public Place of(Region region) {
    return requireNonNull(ofRegions.get(region));
  }

  /** Instructions and phis count up in program order. */
  public int position(Value value) {
    return positions.getOrDefault(value, -1);
  }

  /** What a value is, if it is a phi at the head of a loop. */
  public Optional<Region.Carried> asCarried(Value value) {
    return Optional.ofNullable(carried.get(value));
  }

  /** The conditional that a value ends, if it is such a phi. */
  public Optional<Region.Conditional> conditionalOf(Value value) {
    return Optional.ofNullable(merging.get(value));
  }

  /** Each loop before those inside it. */
  public List<Region.Loop> loops() {
    return Collections.unmodifiableList(loops);
  }

  /** Whether a loop has no other inside it. */
  public boolean isInnermost(Region.Loop loop) {
    return !holdsLoop(loop.body());
  }

  private static boolean holdsLoop(Region region) {
    return region.steps().stream()
        .anyMatch(
            step ->
                step instanceof Region.Loop
                    || (step instanceof Region.Conditional arms
                        && (holdsLoop(arms.ifTrue()) || holdsLoop(arms.ifFalse()))));
  }

  public boolean isInvariant(Value value, Region.Loop loop) {
    return !of(loop.body()).holds(of(value));
  }

  private Place visit(Region region, Region.@Nullable Step owner, List<Place> outer) {
    var place = new Place(region, owner, outer);
    ofRegions.put(region, place);
    if (owner instanceof Region.Loop loop) {
      loops.add(loop);
      for (Region.Carried value : loop.carried()) {
        carried.put(value.phi(), value);
        add(value.phi(), place);
      }
    }
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        visit(conditional.ifTrue(), step, place.path);
        visit(conditional.ifFalse(), step, place.path);
        for (Region.Merge merge : conditional.merges()) {
          merging.put(merge.phi(), conditional);
          add(merge.phi(), place);
        }
      } else if (step instanceof Region.Loop loop) {
        visit(loop.body(), step, place.path);
      } else {
        add(((Region.Operation) step).instruction(), place);
      }
    }
    return place;
  }

  private void add(Value value, Place place) {
    homes.put(value, place);
    positions.put(value, positions.size());
  }
}
