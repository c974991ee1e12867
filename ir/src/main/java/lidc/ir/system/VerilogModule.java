package lidc.ir.system;

import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * A module of the user's, with its parameters bound.
 *
 * @param clock the name of its clock port, or "" if it has none; the same for {@code reset}
 * @param control the enable of a stallable module, or the start pulse of a fixed one, or ""
 * @param model a C function that simulation runs in its place
 */
public record VerilogModule(
    String name,
    List<Source> sources,
    SortedMap<String, Long> parameters,
    String clock,
    String reset,
    boolean resetIsLow,
    String control,
    Block.@Nullable CFunction model,
    Location location) {
  /** A Verilog file, decoded. */
  public record Source(Path path, String text) {}
}
