package lidc.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import lidc.cli.bus.BusDesign;
import lidc.cli.bus.DriverHeader;
import lidc.cli.bus.EspDescription;
import lidc.cli.output.DependencyFile;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.Design;
import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusOptions.Protocol;
import lidc.ir.bus.EspMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that describe a bus interface to software. By default they go beside the Verilog. */
final class DriverOptions {
  /** The number that ESP's own generator suggests. */
  private static final String DEFAULT_DEVICE = "04a";

  @Option(
      names = "--driver",
      paramLabel = "FILE",
      description = "With --interface axi: the C header (default: NAME_driver.h beside NAME.v).")
  @Nullable String driver;

  @Option(
      names = "--xml",
      paramLabel = "FILE",
      description =
          "With --interface esp: the accelerator's description (default: NAME.xml beside NAME.v).")
  @Nullable String xml;

  @Option(
      names = "--device-id",
      paramLabel = "HEX",
      description =
          "With --interface esp: the accelerator's number in that description (default: 04a).")
  @Nullable String deviceId;

  void check(InterfaceOptions chosen) {
    UsageException.require(
        driver == null || chosen.protocol() == Protocol.AXI, "--driver needs --interface axi");
    UsageException.require(
        (xml == null && deviceId == null) || chosen.protocol() == Protocol.ESP,
        "--xml and --device-id need --interface esp");
    UsageException.require(
        deviceId == null || deviceId.matches("\\p{XDigit}{1,3}"),
        "--device-id takes up to three hexadecimal digits");
  }

  /** Reports how the design's bus works, if it has one, and writes its description. */
  void write(Design design, String verilog, Invocation invocation) {
    BusDesign bus = design.bus();
    if (bus == null) {
      return;
    }
    bus.remarks().forEach(invocation.diagnostics()::report);
    if (bus.map() instanceof AxiMap axi) {
      place(driver, verilog, "_driver.h")
          .ifPresent(file -> invocation.files().writeProduct(file, DriverHeader.print(axi)));
    } else if (bus.map() instanceof EspMap esp) {
      int device = HexFormat.fromHexDigits(Objects.requireNonNullElse(deviceId, DEFAULT_DEVICE));
      place(xml, verilog, ".xml")
          .ifPresent(
              file -> invocation.files().writeProduct(file, EspDescription.print(esp, device)));
    }
  }

  /** Nothing goes beside standard output, a pipe or a device. */
  private static Optional<String> place(@Nullable String named, String verilog, String ending) {
    Path file = Path.of(verilog);
    boolean isFile =
        !verilog.equals(OutputFiles.STANDARD_OUTPUT)
            && !file.startsWith("/dev")
            && (Files.isRegularFile(file) || !Files.exists(file));
    return named == null && isFile
        ? Optional.of(DependencyFile.sibling(verilog, ending))
        : Optional.ofNullable(named);
  }
}
