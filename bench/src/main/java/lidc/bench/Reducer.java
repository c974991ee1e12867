package lidc.bench;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Shrinks a text for as long as it shows a fault: by brackets, by lines, and then by words. */
final class Reducer {
  /** Says whether a text still shows the fault. */
  interface Test {
    boolean fails(String text) throws IOException, InterruptedException;
  }

  private static final Pattern LINE = Pattern.compile("[^\n]*\n|[^\n]+");
  private static final Pattern WORD = Pattern.compile("(?s)\\s*(\\w+|.)");

  /** The positions of two brackets that belong together. */
  private record Pair(int open, int close) {}

  private final Test test;
  private String text;
  private int triesLeft;

  private Reducer(String text, Test test, int tries) {
    this.text = text;
    this.test = test;
    triesLeft = tries;
  }

  /** {@code text} must fail. The test is asked at most {@code tries} times. */
  static String reduce(String text, Test test, int tries) throws IOException, InterruptedException {
    var reducer = new Reducer(text, test, tries);
    for (int before = Integer.MAX_VALUE; reducer.text.length() < before; ) {
      before = reducer.text.length();
      reducer.replaceBrackets('{', '}', "{}");
      reducer.dropRuns(LINE);
      reducer.replaceBrackets('(', ')', "(1)");
      if (reducer.text.length() == before) {
        reducer.dropRuns(WORD);
      }
    }
    return reducer.text;
  }

  private boolean takes(String smaller) throws IOException, InterruptedException {
    if (smaller.length() >= text.length() || triesLeft == 0) {
      return false;
    }
    triesLeft--;
    boolean fails = test.fails(smaller);
    text = fails ? smaller : text;
    return fails;
  }

  /** Outer pairs come first, and later ones before earlier, whose positions then still hold. */
  private void replaceBrackets(char open, char close, String least)
      throws IOException, InterruptedException {
    int changedFrom = text.length();
    for (Pair pair : pairs(open, close)) {
      if (pair.close() < changedFrom
          && takes(text.substring(0, pair.open()) + least + text.substring(pair.close() + 1))) {
        changedFrom = pair.open();
      }
    }
  }

  private List<Pair> pairs(char open, char close) {
    var pairs = new ArrayList<Pair>();
    var opened = new ArrayDeque<Integer>();
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == open) {
        opened.push(i);
      } else if (text.charAt(i) == close && !opened.isEmpty()) {
        pairs.add(new Pair(opened.pop(), i));
      }
    }
    pairs.sort(Comparator.comparingInt(Pair::close).reversed());
    return pairs;
  }

  /** Drops runs of pieces, each round half as long. Uses stand last, so it starts at the end. */
  private void dropRuns(Pattern piece) throws IOException, InterruptedException {
    List<String> pieces = piece.matcher(text).results().map(MatchResult::group).toList();
    for (int run = Integer.highestOneBit(pieces.size()); run > 0 && triesLeft > 0; run /= 2) {
      for (int end = pieces.size(); end > 0 && triesLeft > 0; end -= run) {
        var rest = new ArrayList<>(pieces);
        rest.subList(Math.max(0, end - run), end).clear();
        if (takes(String.join("", rest))) {
          pieces = rest;
        }
      }
    }
  }
}
