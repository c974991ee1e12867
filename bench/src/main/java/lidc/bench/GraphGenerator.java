package lidc.bench;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Writes a random marked graph in SDF3's format: a ring, and two more channels from each actor to
 * any other. A channel that leads backward holds tokens, so the graph is live.
 */
final class GraphGenerator {
  private static final int CHANNELS_FROM_EACH = 3;
  private static final int LONGEST_TIME = 100;
  private static final int MOST_TOKENS = 4;

  private GraphGenerator() {}

  static String markedGraph(int actors, long seed) {
    var random = new SplittableRandom(seed);
    List<StringBuilder> ports = Stream.generate(StringBuilder::new).limit(actors).toList();
    var channels = new StringBuilder();
    for (int c = 0; c < actors * CHANNELS_FROM_EACH; c++) {
      int from = c % actors;
      int to = c < actors ? (from + 1) % actors : random.nextInt(actors);
      int tokens = to > from ? 0 : 1 + random.nextInt(MOST_TOKENS);
      ports.get(from).append("<port name='o" + c + "' type='out' rate='1'/>\n");
      ports.get(to).append("<port name='i" + c + "' type='in' rate='1'/>\n");
      channels.append("<channel name='c" + c + "' srcActor='a" + from + "' srcPort='o" + c + "'");
      channels.append(" dstActor='a" + to + "' dstPort='i" + c + "'");
      channels.append(" initialTokens='" + tokens + "'/>\n");
    }
    var text = new StringBuilder("<sdf3 type='sdf' version='1.0'>\n<applicationGraph name='g'>\n");
    text.append("<sdf name='random' type='Random'>\n");
    for (int a = 0; a < actors; a++) {
      text.append("<actor name='a" + a + "' type='a'>\n").append(ports.get(a)).append("</actor>\n");
    }
    text.append(channels).append("</sdf>\n<sdfProperties>\n");
    for (int a = 0; a < actors; a++) {
      text.append("<actorProperties actor='a" + a + "'><processor type='p' default='true'>");
      text.append("<executionTime time='" + (1 + random.nextInt(LONGEST_TIME)) + "'/>");
      text.append("</processor></actorProperties>\n");
    }
    return text.append("</sdfProperties>\n</applicationGraph>\n</sdf3>\n").toString();
  }
}
