package lidc.verilog.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import lidc.ir.netlist.NetModule;

/** Runs the Verilog tools in one folder, and fails the test if one of them objects. */
public final class OutsideTools {
  private final Path folder;

  public OutsideTools(Path folder) {
    this.folder = folder;
  }

  /** Requires that Icarus and Verilator take the design in silence. */
  public void lint(NetModule design, ResetStyle reset) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("design.v"), VerilogPrinter.print(design, reset));
    assertThat(run("iverilog", "-g2005", "design.v")).isEmpty();
    assertThat(run("verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", "design.v")).isEmpty();
  }

  /** Runs a Yosys script on the design that was linted last. */
  public void yosys(String script) throws IOException, InterruptedException {
    assertThat(run("yosys", "-q", "-p", "read_verilog design.v; " + script)).isEmpty();
  }

  /** What a test bench prints in Icarus, for the design that was linted last. */
  public String simulate(String bench) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("bench.v"), bench);
    run("iverilog", "-g2005", "-o", "bench", "bench.v", "design.v");
    return run("vvp", "-n", "bench");
  }

  private String run(String... command) throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", command[0]).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String output = Files.readString(log);
    assertThat(process.exitValue()).as("%s says: %s", command[0], output).isZero();
    return output;
  }
}
