package lidc.cli;

import java.util.Arrays;
import java.util.Objects;
import lidc.ir.bus.BusOptions;
import lidc.ir.bus.BusOptions.Protocol;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a function's interface, which are the same on every command. */
final class InterfaceOptions {
  private static final int DEFAULT_CHUNK = 1024;
  private static final int SMALLEST_CHUNK = 8;
  private static final int LARGEST_CHUNK = 1 << 20;

  @Option(
      names = "--interface",
      paramLabel = "KIND",
      description =
          "ram (default): memory ports. axi: AXI4-Lite and an AXI4 master. esp: an ESP socket.")
  String kind = Protocol.RAM.word();

  @Option(
      names = "--bus-width",
      paramLabel = "BITS",
      description = "With axi or esp: 32 (default) or 64.")
  @Nullable Integer width;

  @Option(
      names = "--local-memory",
      paramLabel = "N",
      description = "With axi or esp: elements in each half of a ping-pong buffer (default: 1024).")
  @Nullable Integer chunk;

  Protocol protocol() {
    return Arrays.stream(Protocol.values())
        .filter(protocol -> protocol.word().equals(kind))
        .findFirst()
        .orElseThrow(
            () -> new UsageException("--interface takes ram, axi or esp, not '" + kind + "'"));
  }

  BusOptions options() {
    if (protocol() == Protocol.RAM) {
      UsageException.require(
          width == null && chunk == null,
          "--bus-width and --local-memory need --interface axi or esp");
      return BusOptions.NONE;
    }
    int bits = Objects.requireNonNullElse(width, Integer.SIZE);
    int elements = Objects.requireNonNullElse(chunk, DEFAULT_CHUNK);
    UsageException.require(bits == Integer.SIZE || bits == Long.SIZE, "--bus-width takes 32 or 64");
    UsageException.require(
        Integer.bitCount(elements) == 1 && elements >= SMALLEST_CHUNK && elements <= LARGEST_CHUNK,
        "--local-memory takes a power of two from " + SMALLEST_CHUNK + " to " + LARGEST_CHUNK);
    return new BusOptions(protocol(), bits, elements);
  }
}
