package lidc.ir.kernel;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.calls.CallTree;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.depend.Claim;
import lidc.ir.profile.DeclaredProfile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;
import lidc.ir.source.Spelling;
import lidc.ir.tune.Mechanism;

/** Warns of each hardware pragma that has no effect, and says why. */
final class PragmaWarnings {
  private PragmaWarnings() {}

  /**
   * Checks all functions of a program.
   *
   * @param obeyed the pragmas that had an effect
   */
  static void report(Program program, CallTree calls, Set<Pragma> obeyed, Diagnostics diagnostics) {
    for (Function function : program.functions()) {
      for (Pragma pragma : function.allPragmas()) {
        boolean isReadLater =
            pragma.name().equals("inline")
                || Mechanism.isPragma(pragma.name())
                || Claim.of(pragma).isPresent()
                || DeclaredProfile.PRAGMAS.contains(pragma.name());
        if (!isReadLater && !obeyed.contains(pragma) && !calls.obeyed().contains(pragma)) {
          String reason =
              calls.sources().contains(function)
                  ? reason(pragma)
                  : "'" + function.name() + "' is not part of the circuit";
          diagnostics.warning(
              pragma.location(), "pragma '" + pragma.name() + "' has no effect: " + reason);
        }
      }
    }
  }

  /** The names of the memories are known only once the kernel is made. */
  static void reportClaims(Program program, Kernel kernel, Diagnostics diagnostics) {
    List<Claim> effective = Claim.of(kernel);
    program.pragmas().stream()
        .flatMap(pragma -> Claim.of(pragma).stream())
        .filter(claim -> !effective.contains(claim))
        .forEach(
            claim ->
                diagnostics.warning(
                    claim.pragma().location(),
                    "pragma '"
                        + Claim.PRAGMA
                        + "' has no effect: it must stand in a loop of the circuit, and name the array itself, not a pointer to it"));
  }

  private static String reason(Pragma pragma) {
    if (pragma.name().equals("interface")
        && (PortRequests.hasMode(pragma, "s_axilite") || PortRequests.hasMode(pragma, "m_axi"))) {
      return "the option --interface axi chooses the bus, for all ports at once";
    }
    return switch (pragma.name()) {
      case "pipeline" -> "loops are always pipelined, as tightly as their dependences allow";
      case Claim.PRAGMA -> "it needs 'variable=NAME', and 'inter false' or 'distance=N'";
      case PartitionRequests.PRAGMA ->
          "'variable=NAME' must name an array that the circuit uses: a local, a global, or a parameter of the top function";
      case "stack" -> "the function is not recursive";
      case "dataflow" -> "independent loops always run side by side";
      case "interface" ->
          "it can only give ports to a global that the circuit uses, give a depth to an unsized array of the top function, make an array a stream (axis), or make the top function free-running (ap_ctrl_none)";
      default -> "lidc does not implement it" + Spelling.hint(pragma.name(), knownNames());
    };
  }

  private static List<String> knownNames() {
    return Stream.of(
            Stream.of("inline", "pipeline", "stack", "dataflow", "interface"),
            Stream.of(Claim.PRAGMA, PartitionRequests.PRAGMA),
            Stream.of(Mechanism.values()).map(Mechanism::pragma),
            DeclaredProfile.PRAGMAS.stream())
        .flatMap(names -> names)
        .toList();
  }
}
