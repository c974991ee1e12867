package lidc.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;

/** Reads one-bit wires of a top module out of a waveform. */
final class Waveforms {
  private Waveforms() {}

  /** The wire's value just before each rising edge of {@code clk} at which {@code rst} is low. */
  static String afterReset(Path waveform, String wire) throws IOException {
    var codes = new HashMap<String, String>();
    var settled = new HashMap<String, Character>();
    var changed = new HashMap<String, Character>();
    var samples = new StringBuilder();
    for (String line : Files.readAllLines(waveform)) {
      String[] words = line.strip().split(" ", -1);
      if (words[0].equals("$var")) {
        codes.putIfAbsent(words[4], words[3]);
      } else if (line.startsWith("#")) {
        if (changed.getOrDefault(codes.get("clk"), '0') == '1'
            && settled.getOrDefault(codes.get("rst"), '1') == '0') {
          samples.append(settled.get(codes.get(wire)));
        }
        settled.putAll(changed);
        changed.clear();
      } else if (line.matches("[01x].+")) {
        changed.put(line.substring(1), line.charAt(0));
      }
    }
    return samples.toString();
  }
}
