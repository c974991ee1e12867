package lidc.cli.cosim;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Icarus Verilog: four states, so unpromised inputs and unreset registers are X. */
final class Icarus implements Toolchain {
  private static final String PACKAGE = "iverilog";
  private static final String PROGRAM = "bench.vvp";

  private final Tool compiler;
  private final Tool runtime;

  Icarus(String searchPath) {
    compiler = Tool.require("iverilog", PACKAGE, searchPath);
    runtime = Tool.require("vvp", PACKAGE, searchPath);
  }

  @Override
  public Simulation build(Workspace workspace, Request request) throws IOException {
    return build(workspace, request, List.of(BENCH, DESIGN));
  }

  Simulation build(Workspace workspace, Request request, List<String> sources) throws IOException {
    List<String> arguments = new ArrayList<>(request.macros());
    arguments.addAll(List.of("-g2005", "-s", request.top(), "-o", PROGRAM));
    arguments.addAll(sources);
    workspace.start(compiler, arguments).await(request.limit());
    return new Simulation(runtime, List.of("-n", PROGRAM));
  }
}
