package lidc.verilog.print;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.ForeignModule.Pin;

/** Prints the body of a module that stands for one of the user's: a single instance of that. */
public final class ForeignPrinter {
  private ForeignPrinter() {}

  /** The module's name and its parameter overrides, as they begin an instance. */
  public static String moduleWithParameters(ForeignModule foreign) {
    if (foreign.parameters().isEmpty()) {
      return foreign.name();
    }
    return foreign.parameters().entrySet().stream()
        .map(parameter -> connection(parameter.getKey(), number(parameter.getValue())))
        .collect(joining(", ", foreign.name() + " #(", ")"));
  }

  /** The instance takes none of {@code foreignWords}, since Verilator sees that as hiding it. */
  static String body(
      ForeignModule foreign, Identifiers names, ResetStyle reset, Set<String> foreignWords) {
    List<String> connections = new ArrayList<>();
    List<String> dead = new ArrayList<>();
    String declarations = "";
    if (!foreign.clock().isEmpty()) {
      connections.add(connection(foreign.clock(), Identifiers.CLOCK));
    } else if (names.hasClock()) {
      dead.add(Identifiers.CLOCK);
    }
    if (!foreign.reset().isEmpty()) {
      boolean agrees = foreign.resetIsLow() == reset.isActiveLow();
      String function = names.claim("block_reset");
      declarations = resetFunction(function, names.claim("reset_level"), agrees);
      connections.add(connection(foreign.reset(), function + "(" + reset.port() + ")"));
    } else if (names.hasReset()) {
      dead.add(reset.port());
    }
    for (Pin pin : foreign.pins()) {
      List<String> parts = new ArrayList<>(pin.parts().stream().map(names::port).toList());
      Collections.reverse(parts);
      if (pin.port().isEmpty()) {
        dead.addAll(parts);
      } else {
        connections.add(connection(pin.port(), parts.size() == 1 ? parts.get(0) : joined(parts)));
      }
    }
    String instance = names.claim("block");
    while (foreignWords.contains(instance)) {
      instance = names.claim(instance + "_");
    }
    return declarations
        + ("  " + moduleWithParameters(foreign) + " " + instance + " (\n    ")
        + String.join(",\n    ", connections)
        + "\n  );\n"
        + (dead.isEmpty()
            ? ""
            : "\n  wire " + names.claim("unused") + " = &" + joined(dead) + ";\n")
        + "endmodule\n";
  }

  /**
   * The module may use its reset synchronously where the design does not, or the reverse. Verilator
   * warns of one net with both uses, and sees through any wire; a function's result is a new net.
   */
  private static String resetFunction(String name, String level, boolean agrees) {
    return ("  function " + name + "(input " + level + ");\n")
        + ("    " + name + " = " + (agrees ? "" : "!") + level + ";\n")
        + "  endfunction\n\n";
  }

  private static String connection(String port, String value) {
    return "." + port + "(" + value + ")";
  }

  private static String joined(List<String> parts) {
    return "{" + String.join(", ", parts) + "}";
  }

  /** A number without a size has only 32 bits. */
  private static String number(long value) {
    return value == (int) value ? Long.toString(value) : "64'sh" + Long.toHexString(value);
  }
}
