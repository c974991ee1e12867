package lidc.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Verilator at its best settings, and Icarus, on the module {@code peer} in {@code peer.v}. Each
 * handshake input is high, and each other input gets new bits in every cycle.
 */
record Peers(Stopwatch watch, Report compiled) {
  private static final double LEAST_ICARUS_SECONDS = 2;

  /** Cycles a second, over a run of that many. */
  Sample verilator(long cycles, long expectedOutputs) throws IOException, InterruptedException {
    String output =
        ports("output")
            .map(port -> compiled.text(port + "/name"))
            .filter(name -> name.endsWith("_valid"))
            .findFirst()
            .orElseThrow();
    write(
        "harness.cpp",
        (name, width) ->
            "top.%s = %s; ".formatted(name, width == 1 ? "1" : "data >> " + (Long.SIZE - width)));
    watch.once(
        List.of(
            "verilator",
            "--cc",
            "--exe",
            "--build",
            "-j",
            "0",
            "-O3",
            "--x-assign",
            "fast",
            "--x-initial",
            "fast",
            "--noassert",
            "-Wno-fatal",
            "--Mdir",
            "model",
            "--top-module",
            "peer",
            "-CFLAGS",
            "-DOUTPUT=" + output,
            "-MAKEFLAGS",
            "OPT_FAST=-O2 OPT_GLOBAL=-O2",
            "peer.v",
            "harness.cpp"));
    var rates = new ArrayList<Double>();
    while (rates.size() < watch.runs()) {
      Path printed =
          watch
              .once(List.of(watch.scratch().file("model/Vpeer").toString(), Long.toString(cycles)))
              .output();
      String[] words = Files.readString(printed).strip().split(" ", -1);
      if (Long.parseLong(words[1]) < expectedOutputs) {
        throw new IOException(
            "Verilator gives " + words[1] + " outputs, and lidc " + expectedOutputs);
      }
      rates.add(cycles / Double.parseDouble(words[0]));
    }
    return new Sample(rates);
  }

  /** Cycles a second, over a run that is just long enough to time; loading does not count. */
  Sample icarus() throws IOException, InterruptedException {
    write(
        "harness.v",
        (name, width) ->
            ", .%s(%s)".formatted(name, width == 1 ? "1'b1" : "data[63 -: " + width + "]"));
    watch.once(List.of("iverilog", "-o", "peer.vvp", "harness.v", "peer.v"));
    double loading = watch.once(vvp(0)).seconds();
    long cycles = 1000;
    double seconds;
    while ((seconds = watch.once(vvp(cycles)).seconds() - loading) < LEAST_ICARUS_SECONDS / 4) {
      cycles *= 4;
    }
    long length = Math.round(cycles * LEAST_ICARUS_SECONDS / seconds);
    return new Sample(
        watch.repeat(vvp(length)).seconds().values().stream()
            .map(each -> length / (each - loading))
            .toList());
  }

  private static List<String> vvp(long cycles) {
    return List.of("vvp", "-n", "peer.vvp", "+cycles=" + cycles);
  }

  private Stream<String> ports(String direction) {
    return compiled
        .elements("/ports", "name")
        .filter(port -> compiled.text(port + "/direction").equals(direction));
  }

  private void write(String harness, BiFunction<String, Integer, String> drive) throws IOException {
    String drives =
        ports("input")
            .filter(port -> !List.of("clk", "rst").contains(compiled.text(port + "/name")))
            .map(
                port ->
                    drive.apply(
                        compiled.text(port + "/name"),
                        Integer.valueOf(compiled.text(port + "/width"))))
            .collect(joining());
    Files.writeString(
        watch.scratch().file(harness), SpeedCommand.resource(harness).replace("DRIVE", drives));
  }
}
