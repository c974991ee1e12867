package lidc.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Makes seeded changes to a text, in which each character stands for one byte. */
final class Mutator {
  private static final Pattern TOKEN = Pattern.compile("[%@$]?\\w[\\w']*|->|\\S");
  private static final Pattern NUMBER =
      Pattern.compile("(?<![\\w.%'])(0x\\p{XDigit}+|\\d+(\\.\\d+)?)");
  private static final String LIMITS =
      "0 0 1 1 2 3 -1 -1 7 31 32 33 63 64 65 255 256 4097 65536 16777215 2147483647 2147483648"
          + " -2147483648 4294967295 4294967296 1099511627776 4503599627370496 9223372036854775807"
          + " 9223372036854775808 -9223372036854775808 18446744073709551615 18446744073709551616"
          + " 0x7fffffff 0.0 0.001 1.5 1e9 1e308 1e999 1e-320 08";

  /** What opens a level of nesting, and after the bar what closes it. */
  private static final String NESTS =
      "(|) (|) {|} [|] -| !| *| (int)| |[0] |+1 1?1:| if(1)| if(1){|} f(|) {\"a\":|} <a>|</a>";

  private static final List<Integer> DEPTHS = List.of(2, 2, 9, 9, 70, 300, 1100, 20_000);

  private final Dice dice;
  private final InputKind kind;
  private final String donor;
  private String text;

  private Mutator(Dice dice, InputKind kind, String text, String donor) {
    this.dice = dice;
    this.kind = kind;
    this.text = text;
    this.donor = donor;
  }

  /** Most mutants have one change, and so get far. Splices come from {@code donor}. */
  static String mutate(Dice dice, InputKind kind, String text, String donor) {
    var mutator = new Mutator(dice, kind, text, donor);
    do {
      mutator.change();
    } while (dice.percent(30));
    return mutator.text;
  }

  private void change() {
    switch (dice.below(20)) {
      case 0, 1 -> changeByte();
      case 2 -> replace(any(TOKEN, text), "");
      case 3, 4 -> insertWord();
      case 5, 6, 7, 8 -> replaceByItsLike();
      case 9, 10, 11 -> changeLines();
      case 12 -> text = text.substring(0, place(text));
      case 13 -> splice();
      case 14 -> nest();
      default -> replace(any(NUMBER, text), dice.word(LIMITS));
    }
  }

  private void changeByte() {
    int at = place(text);
    int end = Math.min(text.length(), at + dice.below(2));
    int value = dice.percent(50) ? dice.below(256) : dice.between(' ', '~');
    replace(new Span(at, end), dice.percent(20) ? "" : Character.toString(value));
  }

  private void insertWord() {
    Span token = any(TOKEN, text);
    String word = dice.percent(70) ? dice.word(kind.words) : any(TOKEN, donor).of(donor);
    replace(token, word + " " + (dice.percent(50) ? token.of(text) : ""));
  }

  /** A name for a name, or a sign for a sign, often leaves the syntax whole. */
  private void replaceByItsLike() {
    Span token = any(TOKEN, text);
    String old = token.of(text);
    String from = dice.percent(80) ? text : donor;
    Span like = any(TOKEN, from, other -> !other.equals(old) && sort(other) == sort(old));
    replace(token, like.of(from));
  }

  private static int sort(String token) {
    char first = token.isEmpty() ? ' ' : token.charAt(0);
    return "%@$".indexOf(first) >= 0 ? first : -Character.getType(first);
  }

  private void changeLines() {
    var lines = new ArrayList<>(List.of(text.split("\n", -1)));
    int at = dice.below(lines.size());
    int other = dice.below(lines.size());
    switch (dice.below(5)) {
      case 0, 1 -> lines.remove(at);
      case 2 -> lines.add(dice.percent(50) ? at : other, lines.get(at));
      case 3 -> Collections.swap(lines, at, other);
      default -> lines.add(at, dice.pick(List.of(donor.split("\n", -1))));
    }
    text = String.join("\n", lines);
  }

  private void splice() {
    int from = any(TOKEN, donor).start();
    int at = any(TOKEN, text).start();
    if (dice.percent(50)) {
      text = text.substring(0, at) + donor.substring(from);
    } else {
      replace(new Span(at, at), donor.substring(from, dice.between(from, donor.length())));
    }
  }

  private void nest() {
    Span token = any(dice.percent(60) ? NUMBER : TOKEN, text);
    String[] ends = dice.word(NESTS).split("\\|", -1);
    int depth = dice.pick(DEPTHS);
    replace(token, ends[0].repeat(depth) + token.of(text) + ends[1].repeat(depth));
  }

  private record Span(int start, int end) {
    String of(String whole) {
      return whole.substring(start, end);
    }
  }

  private void replace(Span span, String replacement) {
    text = text.substring(0, span.start()) + replacement + text.substring(span.end());
  }

  private int place(String whole) {
    return dice.between(0, whole.length());
  }

  private Span any(Pattern pattern, String whole) {
    return any(pattern, whole, match -> true);
  }

  /** One of the matches, or else the empty start of the text. */
  private Span any(Pattern pattern, String whole, Predicate<String> wanted) {
    List<MatchResult> matches =
        pattern.matcher(whole).results().filter(match -> wanted.test(match.group())).toList();
    if (matches.isEmpty()) {
      return new Span(0, 0);
    }
    MatchResult match = dice.pick(matches);
    return new Span(match.start(), match.end());
  }
}
