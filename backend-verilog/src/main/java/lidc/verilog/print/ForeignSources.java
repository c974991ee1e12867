package lidc.verilog.print;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.NetModule;

/**
 * The user's Verilog files in a design, each once. A module that the design cannot reach is left
 * out, since tools would take it for a second top module.
 */
final class ForeignSources {
  /** A comment, a string, an escaped name, a directive or a word. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\\n]*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|\\\\\\S+|`?[\\w$]+");

  /** A module's definition; or, without a name, the text between two of them. */
  private record Piece(String module, String text, Set<String> words) {}

  private final List<List<Piece>> files = new ArrayList<>();
  private final Set<String> words = new HashSet<>();
  private String timescale = "";

  private ForeignSources(List<ForeignModule> modules) {
    Set<String> texts = new LinkedHashSet<>();
    for (ForeignModule module : modules) {
      texts.addAll(module.sources());
      words.add(module.name());
    }
    texts.forEach(text -> files.add(split(text.replace("\r\n", "\n"))));
    List<Piece> unreached = new ArrayList<>(files.stream().flatMap(List::stream).toList());
    List<Piece> reached;
    do {
      reached = unreached.stream().filter(this::isReached).toList();
      unreached.removeIf(this::isReached);
      reached.forEach(piece -> words.addAll(piece.words));
    } while (!reached.isEmpty());
  }

  static ForeignSources of(NetModule top) {
    List<ForeignModule> modules = new ArrayList<>();
    Set<NetModule> seen = new HashSet<>();
    Deque<NetModule> pending = new ArrayDeque<>(List.of(top));
    while (!pending.isEmpty()) {
      NetModule module = pending.remove();
      ForeignModule foreign = module.foreign();
      if (foreign != null) {
        modules.add(foreign);
      } else {
        module.instances().stream().map(Instance::module).filter(seen::add).forEach(pending::add);
      }
    }
    return new ForeignSources(modules);
  }

  /** The modules that {@link #text} defines. */
  List<String> moduleNames() {
    return files.stream()
        .flatMap(List::stream)
        .map(Piece::module)
        .filter(words::contains)
        .distinct()
        .toList();
  }

  /** Every name and keyword in {@link #text}. */
  Set<String> words() {
    return words;
  }

  /** What must come before all modules: if one has a time scale, tools want one for each. */
  String preamble() {
    return timescale.isEmpty() ? "" : timescale + "\n\n";
  }

  String text() {
    var text = new StringBuilder();
    for (List<Piece> file : files) {
      var kept = new StringBuilder();
      file.stream().filter(this::isReached).forEach(piece -> kept.append(piece.text));
      text.append("\n// From a source file of the design, under that file's own terms.\n");
      text.append(kept.toString().strip()).append('\n');
      if (file.stream().anyMatch(piece -> piece.words.contains("`default_nettype"))) {
        text.append("`default_nettype wire\n");
      }
    }
    return text.toString();
  }

  private boolean isReached(Piece piece) {
    return piece.module.isEmpty() || words.contains(piece.module);
  }

  private List<Piece> split(String text) {
    List<Piece> pieces = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    String module = "";
    String previous = "";
    int start = 0;
    int conditions = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String word = token.group();
      if (word.startsWith("/") || word.startsWith("\"")) {
        continue;
      }
      if (word.equals("module") && module.isEmpty()) {
        pieces.add(new Piece("", text.substring(start, token.start()), seen));
        seen = new HashSet<>();
        start = token.start();
        conditions = 0;
      } else if (previous.equals("module") && module.isEmpty()) {
        module = word;
      } else if (word.equals("endmodule")) {
        // What a macro names, or what cannot be cut out whole, stays.
        boolean stays = module.startsWith("`") || conditions != 0 || seen.contains("`define");
        if (stays && !module.isEmpty()) {
          words.add(module);
        }
        pieces.add(new Piece(module, text.substring(start, token.end()), seen));
        seen = new HashSet<>();
        start = token.end();
        module = "";
      } else if (word.equals("`timescale") && timescale.isEmpty()) {
        timescale = text.substring(token.start()).split("\\n|/[/*]", 2)[0].strip();
      } else if (word.equals("`ifdef") || word.equals("`ifndef")) {
        conditions++;
      } else if (word.equals("`endif")) {
        conditions--;
      }
      seen.add(word);
      previous = word;
    }
    pieces.add(new Piece("", text.substring(start), seen));
    return pieces;
  }
}
