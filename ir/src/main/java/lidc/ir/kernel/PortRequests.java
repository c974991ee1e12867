package lidc.ir.kernel;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Variable;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;
import lidc.ir.source.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Which globals get ports, and how deep the unsized arrays behind ports are: what the source,
 * {@code --port} and {@code #pragma HLS interface} ask for.
 */
final class PortRequests {
  private final Program program;
  private final ObjectUses uses;
  private final Set<Variable> streams;
  private final Diagnostics diagnostics;
  private final Set<Variable> outside = new HashSet<>();
  private final Map<Variable, Long> depths = new HashMap<>();
  private final Map<Variable, Pragma> streamed = new HashMap<>();
  private @Nullable Pragma freeRunning;
  private final Set<Pragma> obeyed = new HashSet<>();

  PortRequests(
      Program program,
      Inliner.Result inlined,
      ObjectUses uses,
      Set<String> names,
      Set<Variable> streams,
      Diagnostics diagnostics) {
    this.program = program;
    this.uses = uses;
    this.streams = streams;
    this.diagnostics = diagnostics;
    uses.objects().stream()
        .filter(object -> object.storage() == Variable.Storage.EXTERNAL)
        .forEach(outside::add);
    outside.addAll(inlined.parameters());
    new TreeSet<>(names).forEach(this::obeyOption);
    for (Function function : inlined.functions()) {
      for (Pragma pragma : function.allPragmas()) {
        String name = pragma.options().get("port");
        if (pragma.name().equals("interface") && hasMode(pragma, "ap_ctrl_none")) {
          if (function.equals(inlined.top())) {
            freeRunning = pragma;
            obeyed.add(pragma);
          }
        } else if (pragma.name().equals("interface") && name != null) {
          int position = function.parameters().stream().map(Parameter::name).toList().indexOf(name);
          if (position < 0) {
            global(name).ifPresent(global -> obeyForGlobal(pragma, global));
          } else if (function.equals(inlined.top())) {
            obeyDepth(pragma, inlined.parameters().get(position));
            obeyStream(pragma, inlined.parameters().get(position));
          }
        }
      }
    }
  }

  /** The globals that get ports, in source order. */
  List<Variable> globals() {
    return program.variables().stream().filter(outside::contains).toList();
  }

  boolean isOutside(Variable object) {
    return outside.contains(object);
  }

  /** An object's shape, with the depth that a pragma gives it. */
  Shape shapeOf(Variable object) {
    Shape shape = object.shape();
    return shape.withCount(depths.getOrDefault(object, shape.count()));
  }

  /** The pragmas that had an effect. */
  Set<Pragma> obeyed() {
    return obeyed;
  }

  private void obeyOption(String name) {
    Optional<Variable> global = global(name);
    if (global.isEmpty()) {
      diagnostics.error(
          Location.NONE,
          "--port names '"
              + name
              + "', but there is no global variable of that name"
              + Spelling.hint(name, program.variables().stream().map(Variable::name).toList()));
    } else if (!uses.objects().contains(global.get())) {
      diagnostics.warning(
          global.get().location(),
          "--port names '" + name + "', but the circuit does not use it, so it gets no ports");
    }
    global.ifPresent(outside::add);
  }

  private void obeyForGlobal(Pragma pragma, Variable global) {
    outside.add(global);
    if (uses.objects().contains(global)) {
      obeyed.add(pragma);
    }
    obeyDepth(pragma, global);
    obeyStream(pragma, global);
  }

  private void obeyStream(Pragma pragma, Variable object) {
    if (hasMode(pragma, "axis") && (streams.contains(object) || !uses.accesses(object).isEmpty())) {
      streamed.put(object, pragma);
      obeyed.add(pragma);
    }
  }

  /** Vitis takes a mode both bare and as {@code mode=NAME}. */
  static boolean hasMode(Pragma pragma, String mode) {
    return pragma.options().containsKey(mode)
        || mode.equalsIgnoreCase(pragma.options().get("mode"));
  }

  /** The pragma that makes an array a stream. */
  Optional<Pragma> streaming(Variable object) {
    return Optional.ofNullable(streamed.get(object));
  }

  /** The pragma that takes away start and done. */
  Optional<Pragma> freeRunning() {
    return Optional.ofNullable(freeRunning);
  }

  private void obeyDepth(Pragma pragma, Variable object) {
    String text = pragma.options().get("depth");
    if (text == null) {
      return;
    }
    long depth = pragma.number("depth");
    if (depth < 1) {
      diagnostics.error(
          pragma.location(),
          "the depth of '"
              + object.name()
              + "' must be a whole number above 0, not '"
              + text
              + "'");
    } else if (shapeOf(object).count() == 0 && !uses.isPlainScalar(object)) {
      depths.put(object, depth);
      obeyed.add(pragma);
    }
  }

  /** Of several statics with one name, the one that the circuit uses is meant. */
  private Optional<Variable> global(String name) {
    List<Variable> namesakes =
        program.variables().stream().filter(variable -> variable.name().equals(name)).toList();
    return namesakes.stream()
        .filter(uses.objects()::contains)
        .findFirst()
        .or(() -> namesakes.stream().findFirst());
  }
}
