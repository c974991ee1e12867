package lidc.cli.cosim;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Icarus on the cells that Yosys makes of the design, with Yosys's own models of them. Synthesis
 * does not keep X apart from values, so unpromised inputs and unreset flip-flops get random bits.
 */
final class SynthesisedIcarus implements Toolchain {
  private static final String NETLIST = "netlist.v";
  private static final String FILES_READ = "files.d";

  private final Tool yosys;
  private final Icarus icarus;
  private final String synthesis;

  /** {@code synthesis} is the command of Yosys that maps a design. */
  SynthesisedIcarus(String synthesis, String searchPath) {
    this.synthesis = synthesis;
    yosys = Tool.require("yosys", "yosys", searchPath);
    icarus = new Icarus(searchPath);
  }

  @Override
  public Simulation build(Workspace workspace, Request request) throws IOException {
    String script =
        String.join(
            "; ",
            "read_verilog " + DESIGN,
            "hierarchy -auto-top",
            synthesis,
            "setundef -undriven -params -random " + Math.floorMod(request.seed(), Short.MAX_VALUE),
            "splitnets",
            "opt_clean -purge",
            "write_verilog -noattr " + NETLIST);
    workspace.start(yosys, List.of("-q", "-E", FILES_READ, "-p", script)).await(request.limit());
    var arguments = new ArrayList<>(List.of("-DNETLIST", "-DNO_ICE40_DEFAULT_ASSIGNMENTS"));
    arguments.addAll(List.of(BENCH, NETLIST, cellModels(workspace)));
    return icarus.build(workspace, request, arguments);
  }

  /** The library that the synthesis command has read, wherever Yosys is installed. */
  private String cellModels(Workspace workspace) throws IOException {
    Matcher file =
        Pattern.compile("((?:\\\\ |[^ ])+cells_sim\\.v)")
            .matcher(Files.readString(workspace.file(FILES_READ)));
    if (!file.find()) {
      throw yosys.failure("has no models of its cells", "");
    }
    return file.group(1).replace("\\ ", " ");
  }
}
