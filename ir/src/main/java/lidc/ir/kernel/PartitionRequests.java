package lidc.ir.kernel;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Partition;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;

/**
 * What {@code #pragma HLS array_partition} asks of each array. It may name several dimensions of
 * one.
 */
final class PartitionRequests {
  static final String PRAGMA = "array_partition";

  private static final long MOST_BANKS = 256;
  private static final long MOST_ELEMENTS = 1 << 22;
  private static final List<String> TYPES = List.of("complete", "cyclic", "block");

  private final Diagnostics diagnostics;
  private final Map<Variable, Partition> partitions = new HashMap<>();
  private final Map<Variable, Pragma> pragmas = new HashMap<>();
  private final Set<Pragma> read = new HashSet<>();

  PartitionRequests(
      Inliner.Result inlined, ObjectUses uses, PortRequests ports, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    for (Function function : inlined.functions()) {
      for (Pragma pragma : function.allPragmas()) {
        if (pragma.name().equals(PRAGMA)) {
          named(pragma, function, inlined, uses)
              .forEach(object -> obey(pragma, object, ports.shapeOf(object)));
        }
      }
    }
  }

  /** The pragmas that name an array. */
  Set<Pragma> read() {
    return read;
  }

  /** Tells an object's memories, one for each column, how it is laid out and split. */
  void describe(Variable object, Shape shape, List<Memory> memories) {
    for (Memory memory : memories) {
      if (memory.depth() == shape.count() && memory.lanes() == 1) {
        memory.setPartition(
            partitions.getOrDefault(object, Partition.none(shape.count(), shape.rows())));
      } else if (partitions.containsKey(object) && (memory.depth() > 1 || memory.lanes() > 1)) {
        diagnostics.warning(
            requireNonNull(pragmas.get(object)).location(),
            "pragma '"
                + PRAGMA
                + "' has no effect: the words of '"
                + object.name()
                + "' are not its elements");
        return;
      }
    }
  }

  /** A local has a copy for each call of its function. */
  private static List<Variable> named(
      Pragma pragma, Function function, Inliner.Result inlined, ObjectUses uses) {
    String name = pragma.options().getOrDefault("variable", "");
    int position = function.parameters().stream().map(Parameter::name).toList().indexOf(name);
    if (position >= 0) {
      return function.equals(inlined.top())
          ? List.of(inlined.parameters().get(position))
          : List.of();
    }
    List<Location> locals =
        function.locals().stream()
            .filter(local -> local.name().equals(name))
            .map(Variable::location)
            .toList();
    List<Variable> namesakes =
        uses.objects().stream()
            .filter(object -> object.name().equals(name) && !inlined.parameters().contains(object))
            .filter(
                object ->
                    locals.isEmpty()
                        ? object.storage() != Variable.Storage.LOCAL
                        : locals.contains(object.location()))
            .toList();
    // Of several declarations, the last one above the pragma is meant.
    Optional<Location> nearest =
        namesakes.stream()
            .map(Variable::location)
            .filter(
                at ->
                    at.file().equals(pragma.location().file())
                        && at.line() <= pragma.location().line())
            .max(Comparator.comparingInt(Location::line));
    return namesakes.stream()
        .filter(object -> nearest.map(object.location()::equals).orElse(true))
        .toList();
  }

  private void obey(Pragma pragma, Variable object, Shape shape) {
    if (shape.form() == Shape.Form.SINGLE) {
      return;
    }
    boolean isFirst = read.add(pragma);
    Consumer<String> reject =
        reason -> {
          if (isFirst) {
            diagnostics.error(
                pragma.location(), "cannot partition '" + object.name() + "': " + reason);
          }
        };
    Map<String, String> options = pragma.options();
    String type =
        TYPES.stream()
            .filter(options::containsKey)
            .findFirst()
            .orElse(options.getOrDefault("type", "complete").toLowerCase(Locale.ROOT));
    Partition partition =
        partitions.getOrDefault(object, Partition.none(shape.count(), shape.rows()));
    int dimensions = partition.dimensions().size();
    long dimension = options.containsKey("dim") ? pragma.number("dim") : 1;
    long factor = pragma.number("factor");
    if (options.containsKey("off")) {
      return;
    } else if (!TYPES.contains(type)) {
      reject.accept("the type must be complete, cyclic or block, not '" + type + "'");
    } else if (shape.count() == 0 || shape.count() > MOST_ELEMENTS) {
      reject.accept(
          shape.count() == 0
              ? "its size is not known; declare one, or give it with '#pragma HLS interface port="
                  + object.name()
                  + " depth=N'"
              : "it has more than " + MOST_ELEMENTS + " elements");
    } else if (dimension < 0
        || dimension > dimensions
        || (dimension == 0 && !"0".equals(options.get("dim")))) {
      reject.accept(
          "'dim' must be from 1 to "
              + dimensions
              + ", or 0 for all, not '"
              + options.get("dim")
              + "'");
    } else if (factor < 1 && !type.equals("complete")) {
      reject.accept("a " + type + " partition needs 'factor=N', with N above 0");
    } else {
      for (int i = 0; i < dimensions; i++) {
        partition =
            dimension == 0 || dimension == i + 1
                ? partition.with(i, dealt(partition.dimensions().get(i), type, factor))
                : partition;
      }
      if (partition.banks() > MOST_BANKS) {
        reject.accept(
            "that would make " + partition.banks() + " banks, and " + MOST_BANKS + " is the most");
      } else {
        partitions.put(object, partition);
        pragmas.put(object, pragma);
      }
    }
  }

  private static Partition.Dimension dealt(
      Partition.Dimension dimension, String type, long factor) {
    long extent = dimension.extent();
    if (type.equals("complete") || factor >= extent) {
      return dimension.complete();
    }
    return type.equals("cyclic") || factor == 1
        ? new Partition.Dimension(extent, true, factor)
        : new Partition.Dimension(extent, false, (extent + factor - 1) / factor);
  }
}
