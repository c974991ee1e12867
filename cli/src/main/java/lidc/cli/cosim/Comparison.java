package lidc.cli.cosim;

import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.function.Supplier;
import lidc.ir.cdfg.Memory;
import lidc.ir.ports.ArrayPins;
import lidc.ir.ports.Pin;
import lidc.ir.ports.PortMap;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.port.Violation;

/** Reads the report of a {@link VerilogBench} beside a {@link Recording}, up to a difference. */
final class Comparison {
  private static final int HEXADECIMAL = 16;

  private final PortMap ports;
  private final String simulator;
  private final Tool tool;
  private final BufferedReader report;
  private final DataInputStream expected;
  private long call = 1;

  Comparison(
      PortMap ports, String simulator, Tool tool, BufferedReader report, DataInputStream expected) {
    this.ports = ports;
    this.simulator = simulator;
    this.tool = tool;
    this.report = report;
    this.expected = expected;
  }

  void check(long endedCalls) throws IOException {
    for (; call <= endedCalls; call++) {
      expect("call");
      checkCall();
    }
    expect("end");
  }

  private void checkCall() throws IOException {
    long expectedCycles = expected.readLong();
    long cycles = number();
    for (Pin result : ports.results()) {
      checkWord(result::name);
    }
    for (ArrayPins array : ports.arrays()) {
      long length = array.write().isPresent() ? expected.readLong() : 0;
      for (long i = 0; i < length; i++) {
        long index = i;
        checkWord(() -> nameOf(array.memory(), index));
      }
    }
    if (cycles != expectedCycles) {
      throw difference("takes " + cycles + " cycles", Long.toString(expectedCycles));
    }
  }

  private static String nameOf(Memory memory, long word) {
    String element = memory.name() + "[" + word / memory.lanes() + "]";
    return memory.lanes() == 1 ? element : "word " + word % memory.lanes() + " of " + element;
  }

  private void checkWord(Supplier<String> element) throws IOException {
    long wanted = expected.readLong();
    long got = number();
    if (got != wanted) {
      throw difference(
          "gives " + element.get() + " = 0x" + Long.toHexString(got),
          "0x" + Long.toHexString(wanted));
    }
  }

  private void expect(String wanted) throws IOException {
    String entry = line();
    if (entry.equals(wanted)) {
      return;
    }
    throw switch (entry) {
      case "broken" -> failure("fails in " + simulator + ": " + violation());
      case "late" -> failure("does not end in " + simulator);
      case "call" -> failure("ends in " + simulator + ", but not in the built-in simulator");
      default -> unreadable();
    };
  }

  private String violation() throws IOException {
    Violation violation = Violation.valueOf(line());
    Pin pin = ports.pins().get((int) number());
    return violation.describe(pin, number());
  }

  private long number() throws IOException {
    try {
      return Long.parseUnsignedLong(line(), HEXADECIMAL);
    } catch (NumberFormatException e) {
      throw unreadable();
    }
  }

  private String line() throws IOException {
    String line = report.readLine();
    if (line == null) {
      throw unreadable();
    }
    return line.strip();
  }

  private ToolFailedException unreadable() {
    return tool.failure("left no complete report of the run", "");
  }

  private CheckFailedException difference(String outside, String inside) {
    return failure(outside + " in " + simulator + ", but " + inside + " in the built-in simulator");
  }

  private CheckFailedException failure(String what) {
    String subject = "call " + call + " of '" + ports.signature().name() + "' ";
    return new CheckFailedException(Diagnostic.error(Location.NONE, subject + what));
  }
}
