package lidc.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RandomSystemsTest {
  private static final int SEEDS = Integer.getInteger("lidc.systems", 16);

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, SEEDS);
  }

  // sim fails unless each stream is that of the system without wire latency.
  @ParameterizedTest
  @MethodSource("seeds")
  void relayStationsChangeNoStreamAndTheThroughputIsThatOfAnalysis(int seed) throws IOException {
    Path system = Files.writeString(folder.resolve("s.lid"), system(seed));
    String queues = seed % 2 == 0 ? " --size-buffers --throughput 0" : "";
    Run analysed = Run.of("analyze --json -" + queues, system).succeeded();
    JsonNode analysis = analysed.json();
    JsonNode run = Run.of("sim --iterations 1200 --json -" + queues, system).succeeded().json();

    assertThat(analysis.get("accuracy").asText()).as(analysed.err()).isEqualTo("exact");
    assertThat(run.get("throughput")).as(system(seed)).isEqualTo(analysis.get("throughput"));
    Run.of("sim --stall 0.5 --jitter " + seed + queues, system).succeeded();
  }

  /** A chain of nodes with further channels both ways, some through multirate or slow blocks. */
  static String system(int seed) {
    var random = new SplittableRandom(seed);
    int nodes = 2 + random.nextInt(4);
    var text =
        new StringBuilder(
            "lid 1\nimport \""
                + SystemsTest.OWN.resolve("nodes.lid")
                + "\";\nsystem S {\n  in x: 8;  out y: 8;\n");
    for (int node = 0; node < nodes; node++) {
      int inputs = 1 + random.nextInt(3);
      text.append("  n" + node + ": Node" + inputs + ";\n");
      for (int input = 0; input < inputs; input++) {
        int from = input == 0 ? node - 1 : random.nextInt(nodes);
        String source = from < 0 ? "x" : "n" + from + ".result";
        String name = "via" + node + "_" + input;
        int detour = random.nextInt(10);
        if (detour == 0) {
          text.append("  " + name + "u: Up;  " + name + "d: Down;\n")
              .append(channel(source, name + "u.a", 0, random))
              .append(channel(name + "u.result", name + "d.a", 0, random));
          source = name + "d.result";
        } else if (detour <= 2) {
          text.append("  " + name + ": " + (detour == 1 ? "Product" : "Rounds") + ";\n")
              .append(channel(source, name + ".a", 0, random));
          source = name + ".result";
        }
        text.append(
            channel(
                source,
                "n" + node + "." + "abc".charAt(input),
                from >= node ? 1 + random.nextInt(5) : 0,
                random));
      }
    }
    return text.append(channel("n" + (nodes - 1) + ".result", "y", 0, random))
        .append("}\n")
        .toString();
  }

  private static String channel(String from, String to, int tokens, SplittableRandom random) {
    String values = random.ints(tokens, 0, 256).mapToObj(Integer::toString).collect(joining(", "));
    return "  "
        + from
        + " -> "
        + to
        + " { latency "
        + random.nextInt(4)
        + ";"
        + (tokens > 0 ? " tokens " + values + ";" : "")
        + (random.nextInt(6) == 0 ? " link credit;" : "")
        + " }\n";
  }
}
