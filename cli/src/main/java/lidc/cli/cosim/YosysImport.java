package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.cli.yosys.UnsupportedModuleException;
import lidc.cli.yosys.YosysDesign;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.VerilogModule.Source;
import lidc.verilog.core.VerilogCores;
import lidc.verilog.print.ForeignPrinter;

/** Reads the user's Verilog through Yosys, as behaviours for {@link VerilogCores#of}. */
public final class YosysImport {
  private static final Duration LIMIT = Duration.ofMinutes(10);
  private static final String TOP = "lidc__blocks";
  private static final String INSTANCE = "block";
  private static final Pattern PLACE =
      Pattern.compile("source(\\d+)\\.v:([1-9]\\d*)(?:\\.(\\d+))?");
  private static final Pattern ERROR = Pattern.compile("(?m)^(.*)ERROR: (.*)$");

  private static final String READING =
      """
      read_verilog -defer -noblackbox %1$s blocks.v
      hierarchy -check -top %2$s
      setattr -mod -unset keep_hierarchy
      setattr -unset keep_hierarchy
      setattr -set keep_hierarchy 1 %2$s/c:*
      """;

  /**
   * Flattens each block, and maps as little as it can. The netlist has one write port to a RAM, and
   * finds loops by word. So memories with more become registers; and cells become gates where they
   * lie on a loop of words, or could close one through the handshakes of a neighbour.
   */
  private static final String LOWERING =
      """
      proc
      flatten
      opt_expr -keepdc
      opt_clean
      memory_collect
      memory_map t:$mem_v2 r:WR_PORTS>1 %i
      select -set bitwise t:$and t:$or t:$xor t:$not t:$mux
      simplemap o:*_valid o:*_ready %u %cie* @bitwise %i
      scc -select
      techmap
      select -clear
      opt_clean
      write_json blocks.json
      """;

  private final List<Block> blocks;
  private final List<Source> sources = new ArrayList<>();
  private final Diagnostics diagnostics;

  private YosysImport(List<Block> blocks, Diagnostics diagnostics) {
    this.blocks = blocks;
    this.diagnostics = diagnostics;
    for (Block block : blocks) {
      for (Source source : VerilogCores.moduleOf(block).sources()) {
        if (sources.stream().noneMatch(known -> known.text().equals(source.text()))) {
          sources.add(source);
        }
      }
    }
  }

  /**
   * The behaviours of Verilog blocks, in their order, from one run of Yosys; no blocks need none.
   *
   * @throws InputRejectedException after reporting a fault in the Verilog
   * @throws ToolFailedException if Yosys is missing, or fails without naming a fault
   */
  public static List<NetModule> read(List<Block> blocks, Diagnostics diagnostics) {
    if (blocks.isEmpty()) {
      return List.of();
    }
    Tool yosys = Tool.require("yosys", "yosys");
    try (var workspace = new Workspace()) {
      var reading = new YosysImport(blocks, diagnostics);
      return reading.behaviours(reading.run(yosys, workspace));
    } catch (IOException e) {
      throw new ToolFailedException("the files of yosys (Debian package: yosys) cannot be used", e);
    }
  }

  private YosysDesign run(Tool yosys, Workspace workspace) throws IOException {
    Files.writeString(workspace.file("blocks.v"), topModule());
    return elaborate(
        yosys, workspace, sources, files -> READING.formatted(files, TOP), this::rejection);
  }

  /**
   * Runs Yosys.
   *
   * @param reading gives the commands that read the files of these names
   * @param rejection reports an error, from the place that Yosys names and a message
   */
  static YosysDesign elaborate(
      Tool yosys,
      Workspace workspace,
      List<Source> sources,
      UnaryOperator<String> reading,
      BiFunction<String, String, InputRejectedException> rejection)
      throws IOException {
    List<String> files = new ArrayList<>();
    for (Source source : sources) {
      String file = "source" + files.size() + ".v";
      Files.writeString(workspace.file(file), source.text() + "\n");
      files.add(file);
    }
    Files.writeString(
        workspace.file("import.ys"), reading.apply(String.join(" ", files)) + LOWERING);
    Workspace.Job job = workspace.start(yosys, List.of("-q", "-q", "-s", "import.ys"));
    try {
      job.await(LIMIT);
    } catch (ToolFailedException failure) {
      Matcher error = ERROR.matcher(new String(Files.readAllBytes(job.log()), UTF_8));
      if (!error.find()) {
        throw failure;
      }
      String plain = error.group(2).replace("`\\", "`").replace('`', '\'');
      throw rejection.apply(error.group(1), "Yosys rejects the Verilog: " + plain);
    }
    return YosysDesign.read(workspace.file("blocks.json"));
  }

  private String topModule() {
    var text = new StringBuilder("module " + TOP + ";\n");
    for (int i = 0; i < blocks.size(); i++) {
      String module = ForeignPrinter.moduleWithParameters(VerilogCores.foreign(blocks.get(i)));
      text.append("  (* keep *) ").append(module).append(' ').append(INSTANCE + i).append(" ();\n");
    }
    return text.append("endmodule\n").toString();
  }

  private InputRejectedException rejection(String place, String message) {
    if (blocks.size() > 1 && !PLACE.matcher(place).find()) {
      // Only a run on its own tells which block is at fault.
      blocks.forEach(block -> read(List.of(block), diagnostics));
    }
    return diagnostics.fatal(locate(place, blocks.get(0)), message);
  }

  private List<NetModule> behaviours(YosysDesign design) {
    List<NetModule> behaviours = new ArrayList<>();
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      try {
        behaviours.add(design.behaviour(TOP, INSTANCE + i, VerilogCores.foreign(block)));
      } catch (UnsupportedModuleException e) {
        throw diagnostics.fatal(
            Diagnostic.error(locate(e.source(), block), String.valueOf(e.getMessage()))
                .withNote(block.location(), "in block '" + block.name() + "'"));
      }
    }
    return behaviours;
  }

  /** The last of Yosys's places that has a line, or else where the block names its module. */
  private Location locate(String places, Block block) {
    return locate(places, sources, VerilogCores.moduleOf(block).location());
  }

  static Location locate(String places, List<Source> sources, Location otherwise) {
    Location found = otherwise;
    for (Matcher place = PLACE.matcher(places); place.find(); ) {
      Source source = sources.get(Integer.parseInt(place.group(1)));
      int line = Integer.parseInt(place.group(2));
      int column = place.group(3) == null ? 0 : Integer.parseInt(place.group(3));
      String text = source.text().lines().skip(line - 1L).findFirst().orElse("");
      found = new Location(source.path().toString(), line, column, text);
    }
    return found;
  }
}
