package lidc.ir.target;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;

/** Reads a target file: a version line, then each setting at most once, in any order. */
final class TargetParser {
  private static final String HEADER = "lidc-target";
  private static final String VERSION = "1";
  private static final Pattern WORD = Pattern.compile("[^\\s\\x{FEFF}\\x1A]+");
  private static final Pattern DECIMAL = Pattern.compile("\\d{1,4}(\\.\\d{1,3})?");
  private static final Pattern WIDTH = Pattern.compile("\\d{1,4}");
  private static final int WIDEST_POINT = 9999;
  private static final int NARROWEST_DSP = 4;
  private static final int WIDEST_DSP = 32;

  record Word(String text, Location location) {
    Word part(int from, int to) {
      var at =
          new Location(location.file(), location.line(), location.column() + from, location.text());
      return new Word(text.substring(from, to), at);
    }
  }

  private final String file;
  private final Diagnostics diagnostics;

  /** For each setting, its number of values, or 0 for one or more. */
  private final Map<String, Integer> arities = new LinkedHashMap<>();

  private final Set<String> optional = new HashSet<>();
  private final Map<String, List<Word>> settings = new HashMap<>();

  TargetParser(String file, Diagnostics diagnostics) {
    this.file = file;
    this.diagnostics = diagnostics;
    List.of("name", "period", "register-output", "register-setup", "ram-output", "ram-setup")
        .forEach(key -> arities.put(key, 1));
    arities.put("dsp", 2);
    CellsParser.keys().forEach(key -> allow(0, key));
    allow(0, "delay fan-out", "delay enable", "delay equal");
    allow(1, "handshake-time", "lead-time", "dsp-blocks", "distributed-ram");
    for (Primitive primitive : Primitive.values()) {
      arities.put("delay " + primitive.keyword(), 0);
      if (primitive.isFabric()) {
        allow(1, "luts " + primitive.keyword()); // of older files; the area model needs none
      }
    }
  }

  /** Declares settings that a file may leave out. */
  private void allow(int arity, String... keys) {
    for (String key : keys) {
      arities.put(key, arity);
      optional.add(key);
    }
  }

  Target parse(String text) {
    List<List<Word>> lines = lines(text);
    checkHeader(lines);
    lines.subList(1, lines.size()).forEach(this::collect);
    diagnostics.stopIfErrors();
    List<String> missing =
        arities.keySet().stream()
            .filter(k -> !settings.containsKey(k) && !optional.contains(k))
            .toList();
    if (!missing.isEmpty()) {
      throw diagnostics.fatal(
          lines.get(0).get(0).location, "the target lacks '" + String.join("', '", missing) + "'");
    }
    Map<Primitive, DelayCurve> delays = new EnumMap<>(Primitive.class);
    for (Primitive primitive : Primitive.values()) {
      delays.put(primitive, curve(values("delay " + primitive.keyword())));
    }
    Target.Storage register = storage("register");
    int period = scaled(value("period"));
    if (period <= register.overhead() && !diagnostics.hasErrors()) {
      diagnostics.error(
          value("period").location, "the period is no longer than a register's delay");
    }
    var target =
        new Target(
            value("name").text,
            period,
            register,
            storage("ram"),
            dsp(),
            fabric(),
            delays,
            new CellsParser(settings, diagnostics).parse());
    diagnostics.stopIfErrors();
    return target;
  }

  /** The words of each line that has any. */
  private List<List<Word>> lines(String text) {
    List<List<Word>> lines = new ArrayList<>();
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      int comment = line.indexOf('#');
      Matcher matcher = WORD.matcher(comment < 0 ? line : line.substring(0, comment));
      List<Word> words = new ArrayList<>();
      while (matcher.find()) {
        words.add(new Word(matcher.group(), new Location(file, number, matcher.start() + 1, line)));
      }
      if (!words.isEmpty()) {
        lines.add(words);
      }
    }
    return lines;
  }

  private void checkHeader(List<List<Word>> lines) {
    List<Word> first = lines.isEmpty() ? List.of() : lines.get(0);
    if (first.size() != 2 || !first.get(0).text.equals(HEADER)) {
      throw diagnostics.fatal(
          first.isEmpty() ? new Location(file, 1, 1, "") : first.get(0).location,
          "a target file starts with '" + HEADER + " " + VERSION + "'");
    }
    Word version = first.get(1);
    if (!version.text.equals(VERSION)) {
      throw diagnostics.fatal(
          version.location, "this lidc reads target format " + VERSION + ", not " + version.text);
    }
  }

  private void collect(List<Word> line) {
    Word first = line.get(0);
    boolean twoWords =
        line.size() > 1 && List.of("delay", "luts", CellsParser.KEY).contains(first.text);
    String key = twoWords ? first.text + " " + line.get(1).text : first.text;
    List<Word> values = line.subList(twoWords ? 2 : 1, line.size());
    Integer arity = arities.get(key);
    if (arity == null) {
      diagnostics.error(
          first.location, "unknown setting '" + key + "'" + Spelling.hint(key, arities.keySet()));
    } else if (settings.put(key, values) != null) {
      diagnostics.error(first.location, "'" + key + "' is set twice");
    } else if (arity == 0 && values.isEmpty()) {
      diagnostics.error(
          first.location,
          "'"
              + key
              + "' takes "
              + (first.text.equals(CellsParser.KEY) ? "a value" : "one or more WIDTH:TIME points"));
    } else if (arity > 0 && values.size() != arity) {
      diagnostics.error(
          first.location, "'" + key + "' takes " + (arity == 1 ? "one value" : "two values"));
    }
  }

  private DelayCurve curve(List<Word> words) {
    List<DelayCurve.Point> points = new ArrayList<>();
    int lastWidth = 0;
    for (Word word : words) {
      int colon = word.text.indexOf(':');
      if (colon < 0) {
        diagnostics.error(word.location, "expected WIDTH:TIME, such as 32:1.87");
        continue;
      }
      int width = width(word.part(0, colon), 1, WIDEST_POINT);
      if (width > 0 && width <= lastWidth) {
        diagnostics.error(word.location, "widths must rise along the line");
      }
      lastWidth = width;
      points.add(new DelayCurve.Point(width, scaled(word.part(colon + 1, word.text.length()))));
    }
    return new DelayCurve(points);
  }

  private Target.Storage storage(String kind) {
    return new Target.Storage(scaled(value(kind + "-output")), scaled(value(kind + "-setup")));
  }

  private Target.Dsp dsp() {
    int first = width(values("dsp").get(0), NARROWEST_DSP, WIDEST_DSP);
    int second = width(values("dsp").get(1), NARROWEST_DSP, WIDEST_DSP);
    return new Target.Dsp(Math.max(first, second), Math.min(first, second));
  }

  private Fabric fabric() {
    Fabric usual = Fabric.DEFAULT;
    return new Fabric(
        given("delay fan-out").map(this::curve).orElse(usual.fanOut()),
        given("delay enable").map(this::curve).orElse(usual.enable()),
        given("delay equal").map(this::curve),
        scaledOr("handshake-time", usual.handshakeTime()),
        scaledOr("lead-time", usual.leadTime()),
        answerOr("dsp-blocks", usual.hasDspBlocks()),
        answerOr("distributed-ram", usual.hasDistributedRam()));
  }

  private Optional<List<Word>> given(String key) {
    return Optional.ofNullable(settings.get(key));
  }

  private int scaledOr(String key, int usual) {
    return settings.containsKey(key) ? scaled(value(key)) : usual;
  }

  private boolean answerOr(String key, boolean usual) {
    if (!settings.containsKey(key)) {
      return usual;
    }
    Word word = value(key);
    if (!word.text.equals("yes") && !word.text.equals("no")) {
      diagnostics.error(word.location, "expected 'yes' or 'no'");
    }
    return word.text.equals("yes");
  }

  /** A width in a range, or 0 after an error. */
  private int width(Word word, int least, int most) {
    int width = WIDTH.matcher(word.text).matches() ? Integer.parseInt(word.text) : 0;
    if (width < least || width > most) {
      diagnostics.error(word.location, "expected a width from " + least + " to " + most);
      return 0;
    }
    return width;
  }

  /** A decimal number in thousandths, or 0 after an error. */
  private int scaled(Word word) {
    if (!DECIMAL.matcher(word.text).matches()) {
      diagnostics.error(
          word.location,
          "expected a number from 0 to 9999 with at most three decimals, such as 1.87");
      return 0;
    }
    return new BigDecimal(word.text).multiply(BigDecimal.valueOf(Target.SCALE)).intValueExact();
  }

  private List<Word> values(String key) {
    return requireNonNull(settings.get(key));
  }

  private Word value(String key) {
    return values(key).get(0);
  }
}
