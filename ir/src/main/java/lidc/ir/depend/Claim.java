package lidc.ir.depend;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;

/**
 * What {@code #pragma HLS dependence} says of one array in one loop: that no access touches a word
 * of another within fewer than {@code distance} iterations, if either of them writes.
 *
 * @param hazard {@code raw}, {@code war} or {@code waw}; or "" for all three
 */
public record Claim(Pragma pragma, String array, long distance, String hazard) {
  public static final String PRAGMA = "dependence";

  /** The distance of a dependence that is said not to exist. */
  public static final long NEVER = Long.MAX_VALUE;

  public static final List<String> HAZARDS = List.of("raw", "war", "waw");

  public static List<Claim> of(LoopSource loop) {
    return loop.pragmas().stream().flatMap(pragma -> of(pragma).stream()).toList();
  }

  /** The claims that stand in a loop of a kernel, and name one of its arrays. */
  public static List<Claim> of(Kernel kernel) {
    return kernel.functions().stream()
        .flatMap(function -> function.blocks().stream())
        .map(Block::loop)
        .filter(Objects::nonNull)
        .flatMap(loop -> of(loop).stream())
        .filter(claim -> kernel.memories().stream().anyMatch(claim::names))
        .toList();
  }

  /** Nothing for another pragma, or for one that claims nothing about different iterations. */
  public static Optional<Claim> of(Pragma pragma) {
    Map<String, String> options = pragma.options();
    Predicate<String> says =
        word ->
            options.containsKey(word) || options.values().stream().anyMatch(word::equalsIgnoreCase);
    long distance = says.test("false") ? NEVER : pragma.number("distance");
    if (!pragma.name().equals(PRAGMA)
        || !options.containsKey("variable")
        || says.test("intra")
        || distance < 1) {
      return Optional.empty();
    }
    return Optional.of(
        new Claim(
            pragma,
            options.getOrDefault("variable", ""),
            distance,
            HAZARDS.stream().filter(says).findFirst().orElse("")));
  }

  /**
   * The pragma for a distance that a pass has proved, before it hid the subscripts that show it.
   */
  public static Pragma proven(Location at, Memory memory, String hazard, long distance) {
    var options = new LinkedHashMap<String, String>();
    options.put("variable", memory.name());
    options.put("type", hazard);
    options.put("distance", Long.toString(distance));
    return new Pragma(at, PRAGMA, options);
  }

  /** One of {@link #HAZARDS}, unless both accesses read. */
  public static String hazardOf(Instruction first, Instruction second) {
    return (second.opcode() == Opcode.READ ? "r" : "w")
        + "a"
        + (first.opcode() == Opcode.READ ? "r" : "w");
  }

  /** Whether the claim is about {@code second} after {@code first}. */
  public boolean covers(Instruction first, Instruction second) {
    String kind = hazardOf(first, second);
    return names(first.memory())
        && HAZARDS.contains(kind)
        && (hazard.isEmpty() || hazard.equals(kind));
  }

  /** A claim is about words, and so says too little where a port moves several at once. */
  public boolean names(Memory memory) {
    return memory.name().equals(array) && memory.lanes() == 1;
  }
}
