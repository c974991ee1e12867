package lidc.cli;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.cli.equiv.Assumption;
import lidc.cli.equiv.Limits;
import lidc.ir.ports.PortRoles;
import picocli.CommandLine.Option;

/** What {@code equiv} may assume and spend. */
final class EquivOptions {
  private static final String NUMBER = "(-?(?:0[xX]\\p{XDigit}+|\\d+))";
  private static final Pattern RANGE = Pattern.compile("(\\w+)=" + NUMBER + "(?::" + NUMBER + ")?");
  private static final double LONGEST_TIME = 1e7;

  @Option(
      names = "--assume",
      paramLabel = "NAME=LOW:HIGH",
      description = "Keep an argument, a stream or the elements of an array within a range.")
  List<String> assumptions = new ArrayList<>();

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Give up then (default: 60).")
  double seconds = 60;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "Check only the first N cycles, and try no proof.")
  int depth;

  @Option(
      names = "--patience",
      paramLabel = "N",
      description = "Count it as a difference if one side keeps the other waiting over N cycles.")
  long patience;

  @Option(names = "--runs", paramLabel = "N", description = "Random runs, at most (default: 300).")
  int runs = 300;

  @Option(names = "--seed", paramLabel = "N", description = "Their seed (default: 1).")
  long seed = 1;

  @Option(names = "--no-skip", description = "Also prove the regions that are the same in both.")
  boolean provesAll;

  void check() {
    UsageException.require(
        seconds > 0 && seconds <= LONGEST_TIME, "--timeout takes seconds, above 0 and up to 1e7");
    UsageException.require(
        depth >= 0 && patience >= 0 && runs >= 0,
        "--depth, --patience and --runs take no negative number");
  }

  /** The time starts now. */
  Limits limits(PortRoles roles) {
    var ports = new LinkedHashMap<String, PortRoles.Field>();
    for (PortRoles.Channel channel : roles.channels()) {
      for (PortRoles.Field field :
          channel.isInput() ? channel.payload() : List.<PortRoles.Field>of()) {
        ports.put(field.name().replaceFirst(channel.isCall() ? "^arg_" : "_t?data$", ""), field);
      }
    }
    List<String> arrays = new ArrayList<>();
    for (PortRoles.Array array : roles.arrays()) {
      if (array.written().isEmpty() && array.read().size() == 1) {
        ports.put(array.name(), array.read().get(0));
        arrays.add(array.name());
      }
    }
    var ranges = new HashMap<String, Assumption>();
    for (String text : assumptions) {
      Matcher range = RANGE.matcher(text);
      UsageException.require(range.matches(), "--assume takes NAME=LOW:HIGH, such as n=0:8");
      String name = range.group(1);
      PortRoles.Field field = ports.get(name);
      if (field == null) {
        throw new UsageException(
            "--assume: '%s' is no input or read-only array; there are: %s"
                .formatted(name, ports.isEmpty() ? "none" : String.join(", ", ports.keySet())));
      }
      var assumption =
          new Assumption(
              number(range.group(2)), number(range.group(range.group(3) == null ? 2 : 3)));
      UsageException.require(
          assumption.fits(field.width()),
          "--assume " + text + ": that is no range of " + field.width() + "-bit numbers");
      ranges.put(arrays.contains(name) ? name : field.name(), assumption);
    }
    Instant deadline = Instant.now().plus(Duration.ofMillis((long) (seconds * 1000)));
    return new Limits(deadline, depth, patience, runs, seed, !provesAll, ranges);
  }

  private static BigInteger number(String text) {
    String digits = text.replaceFirst("0[xX]", "");
    return new BigInteger(digits, digits.equals(text) ? 10 : 16);
  }
}
