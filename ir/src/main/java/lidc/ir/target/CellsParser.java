package lidc.ir.target;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.target.TargetParser.Word;

/** Reads the {@code area} settings of a target file. Each may be left out. */
final class CellsParser {
  static final String KEY = "area";

  /** The values for a 7-series device, which stand for those that a file leaves out. */
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("lut-prices", "2 2 3 5 5 5"),
          Map.entry("control-percent", "87"),
          Map.entry("data-percent", "98"),
          Map.entry("carry-xor", "1"),
          Map.entry("mux-levels", "2"),
          Map.entry("shift-register", "32"),
          Map.entry("dsp-from", "9"),
          Map.entry("lut-ram", "32x6 64x3"),
          Map.entry("lut-ram-luts", "4"),
          Map.entry("lut-ram-from", "8"),
          Map.entry("block-ram", "512x36 1024x18 2048x9 4096x4 8192x2 16384x1"),
          Map.entry("block-ram-from", "3072"),
          Map.entry("block-rom-from", "8256"));

  private static final Pattern SHAPE = Pattern.compile("([1-9]\\d{0,6})x([1-9]\\d{0,2})");
  private static final int FEWEST_LUT_INPUTS = 3;
  private static final int MOST_LUT_INPUTS = 8;
  private static final int LARGEST = 999_999;

  private final Map<String, List<Word>> settings;
  private final Diagnostics diagnostics;

  CellsParser(Map<String, List<Word>> settings, Diagnostics diagnostics) {
    this.settings = settings;
    this.diagnostics = diagnostics;
  }

  static Stream<String> keys() {
    return DEFAULTS.keySet().stream().sorted().map(name -> KEY + " " + name);
  }

  Cells parse() {
    List<Word> prices = values("lut-prices");
    if (prices.size() < FEWEST_LUT_INPUTS || prices.size() > MOST_LUT_INPUTS) {
      diagnostics.error(prices.get(0).location(), "expected a price for each of 3 to 8 inputs");
    }
    return new Cells(
        prices.stream().map(word -> number(word, 1, 999)).toList(),
        number("control-percent", 1, 999) / 100.0,
        number("data-percent", 1, 999) / 100.0,
        number("carry-xor", 0, 1) == 1,
        number("mux-levels", 0, 9),
        number("shift-register", 0, LARGEST),
        number("dsp-from", 1, Long.SIZE),
        shapes("lut-ram"),
        number("lut-ram-luts", 0, 999),
        number("lut-ram-from", 0, LARGEST),
        shapes("block-ram"),
        number("block-ram-from", 0, LARGEST),
        number("block-rom-from", 0, LARGEST));
  }

  private List<Cells.Shape> shapes(String name) {
    List<Cells.Shape> shapes = new ArrayList<>();
    for (Word word : values(name)) {
      Matcher shape = SHAPE.matcher(word.text());
      if (shape.matches() && Integer.bitCount(Integer.parseInt(shape.group(1))) == 1) {
        shapes.add(
            new Cells.Shape(Integer.parseInt(shape.group(1)), Integer.parseInt(shape.group(2))));
      } else {
        diagnostics.error(
            word.location(), "expected WORDSxBITS, such as 512x36, with a power of two of words");
      }
    }
    return shapes;
  }

  private int number(String name, int least, int most) {
    List<Word> words = values(name);
    if (words.size() > 1) {
      diagnostics.error(words.get(1).location(), "'" + KEY + " " + name + "' takes one value");
    }
    return number(words.get(0), least, most);
  }

  private int number(Word word, int least, int most) {
    int number = word.text().matches("\\d{1,6}") ? Integer.parseInt(word.text()) : -1;
    if (number < least || number > most) {
      diagnostics.error(word.location(), "expected a whole number from " + least + " to " + most);
    }
    return number;
  }

  private List<Word> values(String name) {
    return settings.getOrDefault(
        KEY + " " + name,
        Stream.of(requireNonNull(DEFAULTS.get(name)).split(" "))
            .map(text -> new Word(text, Location.NONE))
            .toList());
  }
}
