package lidc.cli;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lidc.cli.check.Requirements;
import lidc.cli.check.Resource;
import lidc.ir.source.Spelling;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that hold a build to limits, and report its checks to a CI system. */
final class CheckOptions {
  private static final Pattern RATIONAL = Pattern.compile("(\\d+)(?:/(0*[1-9]\\d*)|\\.(\\d+))?");

  @Option(
      names = "--require-ii",
      paramLabel = "N",
      description =
          "Fail unless each innermost loop starts an iteration every N cycles, or sooner.")
  @Nullable String interval;

  @Option(
      names = "--require-cycles",
      paramLabel = "N",
      description =
          "Fail if a call takes over N cycles: measured by sim and cosim, else predicted.")
  @Nullable Long cycles;

  @Option(
      names = "--require-area",
      paramLabel = "N|KIND=N,...",
      description = "Fail if the estimate is over N LUTs, or over N of luts, ffs, dsps or brams.")
  List<String> area = new ArrayList<>();

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Write each call, check and requirement as JUnit XML, also on failure.")
  @Nullable String junit;

  Requirements requirements() {
    UsageException.require(cycles == null || cycles > 0, "--require-cycles must be at least 1");
    return new Requirements(interval == null ? null : interval(interval), cycles, cells());
  }

  private static BigFraction interval(String text) {
    String usage = "--require-ii takes a number from 1, such as 2, 3/2 or 1.5, not '" + text + "'";
    Matcher parts = RATIONAL.matcher(text);
    UsageException.require(parts.matches(), usage);
    String decimals = parts.group(3) == null ? "" : parts.group(3);
    var value =
        new BigFraction(
            new BigInteger(parts.group(1) + decimals),
            parts.group(2) == null
                ? BigInteger.TEN.pow(decimals.length())
                : new BigInteger(parts.group(2)));
    UsageException.require(value.compareTo(BigFraction.ONE) >= 0, usage);
    return value;
  }

  private Map<Resource, Long> cells() {
    var limits = new EnumMap<Resource, Long>(Resource.class);
    List<Resource> resources = List.of(Resource.values());
    List<String> keys = resources.stream().map(Resource::key).toList();
    for (String item : area.stream().flatMap(list -> Stream.of(list.split(",", -1))).toList()) {
      int equals = item.indexOf('=');
      String key = equals < 0 ? Resource.LUTS.key() : item.substring(0, equals).strip();
      String count = item.substring(equals + 1).strip();
      UsageException.require(
          count.matches("\\d{1,18}"),
          "--require-area takes a number of LUTs, or a list such as luts=900,dsps=0, not '"
              + item
              + "'");
      UsageException.require(
          keys.contains(key),
          "--require-area has no kind '" + key + "'" + Spelling.hintOrList(key, keys));
      limits.put(resources.get(keys.indexOf(key)), Long.valueOf(count));
    }
    return limits;
  }
}
