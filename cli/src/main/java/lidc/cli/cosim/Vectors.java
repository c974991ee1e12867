package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pinout;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;

/**
 * Writes a run as the vectors of a {@link PortableBench}: a line for each clock edge, with the
 * clocks that rise, reset, each input and each output, in hexadecimal. A line of one 0 is the end.
 */
public final class Vectors implements Watcher, AutoCloseable {
  static final int FORMAT = 1;

  private final Pinout ports;
  private final List<Pin> inputs;
  private final List<Pin> outputs;
  private final Writer out;

  /** Takes over {@code out}. A failed write in a run is an {@link UncheckedIOException}. */
  public Vectors(Pinout ports, Writer out) throws IOException {
    this.ports = ports;
    this.out = out;
    inputs = ports.inputs();
    outputs = ports.outputs();
    out.write("lidc-vectors " + FORMAT + " " + layout(ports) + "\n" + columns(ports) + "\n");
  }

  /** A checksum of the columns, by which a bench knows its own vectors. */
  static String layout(Pinout ports) {
    var checksum = new CRC32();
    checksum.update(columns(ports).getBytes(UTF_8));
    return Long.toHexString(checksum.getValue());
  }

  private static String columns(Pinout ports) {
    return Stream.concat(ports.inputs().stream(), ports.outputs().stream())
        .map(pin -> (pin.isInput() ? " >" : " <") + pin.name() + "/" + pin.width())
        .collect(joining("", "clocks reset", ";"));
  }

  @Override
  public void sample(Simulator running) {
    ToLongFunction<Pin> value = pin -> running.peek(pin.name());
    long rising = ports.clocks().isEmpty() ? 1 : 0;
    for (int i = 0; i < ports.clocks().size(); i++) {
      rising |= value.applyAsLong(ports.clocks().get(i)) << i;
    }
    var line = new StringBuilder(Long.toHexString(rising)).append(running.inReset() ? " 1" : " 0");
    inputs.forEach(pin -> line.append(' ').append(Long.toHexString(value.applyAsLong(pin))));
    outputs.forEach(pin -> line.append(' ').append(Long.toHexString(ports.promised(pin, value))));
    try {
      out.append(line).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (out) {
      out.write("0\n");
    }
  }
}
