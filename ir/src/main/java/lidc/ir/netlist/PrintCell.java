package lidc.ir.netlist;

import java.util.List;
import lidc.ir.format.Format;

/**
 * The nets at a print cell. At each clock edge where {@code enable} is high, the cell prints {@code
 * word} in the format at {@code index}. It exists only in simulation. In a design it is an instance
 * of a module that has {@link NetModule#formats} and nothing but these inputs.
 */
public record PrintCell(List<Format> formats, int enable, int index, int word) {
  public static final String ENABLE = "enable";
  public static final String INDEX = "index";
  public static final String WORD = "word";

  public static NetModule module(List<Format> formats, int indexWidth) {
    var m = new ModuleBuilder("console", "Prints as printf does. Synthesis leaves it empty.");
    m.input(ENABLE, 1);
    m.input(INDEX, indexWidth);
    m.input(WORD, Long.SIZE);
    return m.build(formats);
  }

  public static List<PrintCell> allIn(FlatNetlist netlist) {
    return netlist.scopes().stream()
        .filter(scope -> !scope.module().formats().isEmpty())
        .map(
            scope ->
                new PrintCell(
                    scope.module().formats(),
                    scope.find(ENABLE),
                    scope.find(INDEX),
                    scope.find(WORD)))
        .toList();
  }

  public List<Integer> nets() {
    return List.of(enable, index, word);
  }
}
