package lidc.sim.cdfg;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Parameter;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** One running call. Frames are on the heap, so deep recursion in C needs no Java stack. */
final class Frame {
  final HotSpots code;
  final Routine routine;
  final long[] slots;
  final long[] arguments;
  final @Nullable Frame caller;

  /** In a function of lidc's own library, the user's call that led there. */
  private final @Nullable Location usersCall;

  /** The objects that die when the call returns. */
  final List<Long> objects = new ArrayList<>(0);

  /** The position of the step to go on with. */
  int next;

  Frame(HotSpots code, long[] arguments, @Nullable Frame caller, Location at) {
    this.code = code;
    this.routine = code.routine();
    this.slots = routine.blankFrame().clone();
    this.arguments = arguments;
    this.caller = caller;
    this.usersCall = routine.function().has(Function.Trait.LIBRARY) ? at : null;
    List<Parameter> parameters = routine.function().parameters();
    for (int i = 0; i < Math.min(parameters.size(), arguments.length); i++) {
      slots[i] = arguments[i] & parameters.get(i).type().mask();
    }
  }

  /** Where a message about a step should point. */
  Location placeOf(Step step) {
    return usersCall == null ? step.location : usersCall;
  }
}
