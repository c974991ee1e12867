package lidc.verilog.print;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.VerilogNames;

/**
 * The user's Verilog files in a design, each once. A module that the design cannot reach is left
 * out, since tools would take it for a second top module.
 */
final class ForeignSources {
  /** A comment, a string, an escaped name, a directive, a word or the start of an attribute. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\\n]*|/\\*(?s:.*?)\\*/|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|\\\\\\S+|`?[\\w$]+|\\(\\*");

  /** A module's definition; or, without a name, the text between two of them. */
  private record Piece(String module, String text, Set<String> words, boolean isWhole) {}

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
      file.stream().filter(this::isReached).forEach(piece -> kept.append(once(piece)));
      text.append("\n// From a source file of the design, under that file's own terms.\n");
      text.append(kept.toString().strip()).append('\n');
      if (file.stream().anyMatch(piece -> piece.words.contains("`default_nettype"))) {
        text.append("`default_nettype wire\n");
      }
    }
    return text.toString();
  }

  /** Several outputs may hold the same module, and a design that uses them must define it once. */
  private static String once(Piece piece) {
    if (!piece.isWhole) {
      return piece.text;
    }
    var checksum = new CRC32();
    checksum.update(piece.text.getBytes(UTF_8));
    String guard =
        "LIDC_" + VerilogNames.legal(piece.module) + "_" + Long.toHexString(checksum.getValue());
    return "`ifndef " + guard + "\n`define " + guard + "\n" + piece.text + "\n`endif\n";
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
    int attributes = -1; // where those of the next module begin
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String word = token.group();
      if (word.startsWith("/") || word.startsWith("\"")) {
        continue;
      }
      if (word.equals("(*") && module.isEmpty() && attributes < 0) {
        attributes = token.start();
      } else if (word.startsWith("`") || word.startsWith("end")) {
        attributes = -1;
      }
      if (word.equals("module") && module.isEmpty()) {
        int first = attributes < 0 ? token.start() : attributes;
        pieces.add(new Piece("", text.substring(start, first), seen, false));
        seen = new HashSet<>();
        start = first;
        conditions = 0;
      } else if (previous.equals("module") && module.isEmpty()) {
        module = word;
      } else if (word.equals("endmodule")) {
        // What a macro names, or what cannot be cut out whole, stays.
        boolean stays = module.startsWith("`") || conditions != 0 || seen.contains("`define");
        if (stays && !module.isEmpty()) {
          words.add(module);
        }
        pieces.add(
            new Piece(
                module, text.substring(start, token.end()), seen, !stays && !module.isEmpty()));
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
    pieces.add(new Piece("", text.substring(start), seen, false));
    return pieces;
  }
}
