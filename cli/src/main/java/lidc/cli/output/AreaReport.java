package lidc.cli.output;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import lidc.ir.area.AreaEstimate;
import lidc.ir.netlist.FlatNetlist.Scope;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.source.Location;
import lidc.ir.target.Area;
import lidc.ir.target.Target;

/** The estimated area of a design: in all, by kind, by source line and by inner array. */
public final class AreaReport {
  private static final Comparator<Location> BY_LINE =
      Comparator.comparing(Location::file).thenComparingInt(Location::line);
  private static final String ROW = "%8s %8s %5s %6s  %s\n";
  private static final int MOST_ROWS = 20;

  private final String target;
  private final Area total;
  private final Map<AreaKind, Area> kinds;
  private final Map<Location, Area> lines = new TreeMap<>(BY_LINE);
  private final Map<String, Area> arrays;

  public AreaReport(NetModule module, Target target) {
    this.target = target.name();
    AreaEstimate estimate = AreaEstimate.of(module, target);
    List<Scope> scopes = estimate.netlist().scopes();
    var rules = new ArrayList<AreaKind.Rule>();
    var scopeLines = new ArrayList<Location>();
    var path = new ArrayList<Scope>();
    var linesInside = new ArrayList<Map<String, Location>>();
    for (Scope scope : scopes) {
      path.subList(scope.depth(), path.size()).clear();
      linesInside.subList(scope.depth(), linesInside.size()).clear();
      Location line =
          path.isEmpty()
              ? Location.NONE
              : linesInside.get(scope.depth() - 1).getOrDefault(scope.name(), Location.NONE);
      path.add(scope);
      linesInside.add(instanceLines(scope.module(), line));
      rules.add(AreaKind.Rule.of(path));
      scopeLines.add(line);
    }
    total = estimate.total();
    kinds = estimate.by(origin -> rules.get(origin.scope()).kindOf(origin));
    estimate
        .by(origin -> scopeLines.get(origin.scope()))
        .forEach((line, area) -> lines.merge(line, area, Area::plus));
    arrays =
        new TreeMap<>(
            estimate.by(
                origin ->
                    origin.cell().op() == Op.READ_REGISTERED
                        ? arrayName(scopes.get(origin.scope()), (int) origin.cell().value())
                        : ""));
    arrays.remove("");
  }

  public Area total() {
    return total;
  }

  /** What belongs to no line is at {@link Location#NONE}. */
  public Map<Location, Area> lines() {
    return Collections.unmodifiableMap(lines);
  }

  public Json json() {
    var byKind = new Json();
    for (AreaKind kind : AreaKind.values()) {
      byKind.with(kind.key(), json(kinds.getOrDefault(kind, Area.NONE)));
    }
    var byLine = new ArrayList<Json>();
    lines.forEach(
        (line, area) ->
            byLine.add(
                new Json()
                    .with("file", line.file())
                    .with("line", line.line())
                    .withAll(json(area))));
    var byArray = new ArrayList<Json>();
    arrays.forEach((name, area) -> byArray.add(new Json().with("name", name).withAll(json(area))));
    return new Json()
        .with("accuracy", "estimate")
        .withAll(json(total))
        .with("kinds", byKind)
        .with("lines", byLine)
        .with("arrays", byArray);
  }

  public String text() {
    var text = new StringBuilder("area on " + target + " (estimate)\n");
    text.append(
        String.format(Locale.ROOT, ROW, "LUTs", "FFs", "DSPs", "BRAMs", "").stripTrailing());
    text.append('\n').append(row(total, "in all")).append('\n');
    for (AreaKind kind : AreaKind.values()) {
      text.append(row(kinds.getOrDefault(kind, Area.NONE), kind.key()));
    }
    text.append(largest(lines, AreaReport::describe, "lines"));
    return text.append(largest(arrays, name -> "array " + name, "arrays")).toString();
  }

  private static <K> String largest(Map<K, Area> parts, Function<K, String> label, String plural) {
    List<Map.Entry<K, Area>> sorted = new ArrayList<>(parts.entrySet());
    sorted.sort(Comparator.comparingLong(part -> -part.getValue().luts()));
    var text = new StringBuilder(parts.isEmpty() ? "" : "\n");
    sorted.stream()
        .limit(MOST_ROWS)
        .forEach(part -> text.append(row(part.getValue(), label.apply(part.getKey()))));
    sorted.stream()
        .skip(MOST_ROWS)
        .map(Map.Entry::getValue)
        .reduce(Area::plus)
        .ifPresent(rest -> text.append(row(rest, (sorted.size() - MOST_ROWS) + " more " + plural)));
    return text.toString();
  }

  private static String describe(Location line) {
    return line.isKnown()
        ? line.file().replaceAll(".*[/\\\\]", "") + ":" + line.line() + ": " + line.text().strip()
        : "no line: arrays, and the ports that lines share";
  }

  private static String row(Area area, String label) {
    return String.format(
        Locale.ROOT, ROW, area.luts(), area.flipFlops(), area.dsps(), area.blockRams(), label);
  }

  private static Json json(Area area) {
    return new Json()
        .with("luts", area.luts())
        .with("flip_flops", area.flipFlops())
        .with("dsps", area.dsps())
        .with("block_rams", area.blockRams())
        .with("ram_bits", area.ramBits());
  }

  private static String arrayName(Scope scope, int ram) {
    return scope.path() + scope.module().rams().get(ram).name();
  }

  private static Map<String, Location> instanceLines(NetModule module, Location own) {
    Map<String, Location> found = new HashMap<>();
    for (Instance instance : module.instances()) {
      Location at = instance.location();
      found.put(
          instance.name(), at.isKnown() ? new Location(at.file(), at.line(), 0, at.text()) : own);
    }
    return found;
  }
}
