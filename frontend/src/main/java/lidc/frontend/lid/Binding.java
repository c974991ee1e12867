package lidc.frontend.lid;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import lidc.frontend.lid.LidParser.DefinitionContext;
import lidc.ir.source.Location;

/** A definition, with a value for each of its parameters, in their order. */
record Binding(DefinitionContext definition, Map<String, Value> parameters) {
  String name() {
    return definition.id.getText();
  }

  Location location() {
    return LidToken.at(definition.id);
  }

  Kind kind() {
    return Kind.of(definition);
  }

  /** The parameters as C reads them. */
  SortedMap<String, String> macros() {
    SortedMap<String, String> macros = new TreeMap<>();
    parameters.forEach(
        (name, value) ->
            macros.put(name, value.signum() < 0 ? "(" + value + ")" : value.toString()));
    return macros;
  }
}
