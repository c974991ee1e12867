package lidc.cli.cosim;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import lidc.cli.yosys.UnsupportedModuleException;
import lidc.frontend.text.TextFile;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.VerilogModule.Source;
import org.jspecify.annotations.Nullable;

/** Reads a whole Verilog design, whose clock and reset have lidc's names, through Yosys. */
public final class VerilogImport {
  private static final int LARGEST = 256 << 20;

  private VerilogImport() {}

  /** Without a {@code top}, it takes the module at the root of the deepest hierarchy. */
  public static NetModule read(Path file, @Nullable String top, Diagnostics diagnostics) {
    Location whole = Location.ofFile(file.toString());
    var sources =
        List.of(new Source(file, TextFile.read(file, whole, LARGEST, diagnostics).text()));
    Tool yosys = Tool.require("yosys", "yosys");
    try (var workspace = new Workspace()) {
      String script =
          """
          read_verilog -noblackbox %s
          hierarchy -check %s
          setattr -mod -unset keep_hierarchy
          setattr -unset keep_hierarchy
          """;
      return YosysImport.elaborate(
              yosys,
              workspace,
              sources,
              files -> script.formatted(files, top == null ? "-auto-top" : "-top " + top),
              (place, message) ->
                  diagnostics.fatal(YosysImport.locate(place, sources, whole), message))
          .top();
    } catch (UnsupportedModuleException e) {
      throw diagnostics.fatal(
          YosysImport.locate(e.source(), sources, whole), String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new ToolFailedException("the files of yosys (Debian package: yosys) cannot be used", e);
    }
  }
}
