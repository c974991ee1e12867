package lidc.cli.equiv;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import lidc.ir.netlist.StateWord;
import lidc.ir.ports.PortRoles;

/**
 * The words of B's state that have a namesake in A, and have been equal to it in every cycle so
 * far. A proof puts A's word in the place of B's, and has to show that they would stay equal. Twins
 * power up alike, and so do the two copies of an array.
 */
final class Twins {
  static final int NONE = -1;

  private static final Pattern LINE = Pattern.compile("line(\\d{1,9})");

  private final int[] twins;
  private final int[] copies;
  private int[] paired;

  /** With {@code skips} false, only the wrapper's own words are twins. */
  Twins(Miter miter, boolean skips) {
    List<StateWord> state = miter.state;
    twins = new int[state.size()];
    Arrays.fill(twins, NONE);
    copies = twins.clone();
    Map<List<Object>, Integer> ofA = byKey(state, Miter.SIDES.get(0));
    byKey(state, Miter.SIDES.get(1))
        .forEach(
            (key, word) -> {
              if (skips || !isInside(state.get(word))) {
                twins[word] = ofA.getOrDefault(key, NONE);
              }
            });
    for (PortRoles.Array array : miter.roles.arrays()) {
      for (int field = 0; field < array.data().size(); field++) {
        int[] first = miter.wordsOf(array, field);
        IntStream.range(0, 1 << Socket.modelledBits(array))
            .forEach(address -> copies[first[1] + address] = first[0] + address);
      }
    }
    paired = IntStream.range(0, twins.length).filter(word -> twins[word] != NONE).toArray();
  }

  /** Whether a word belongs to one of the designs. */
  static boolean isInside(StateWord word) {
    return word.owner().startsWith(Socket.INNER + ".", word.owner().indexOf('.') + 1);
  }

  /** Lines move when a file is edited, so a name counts with the rank of its line. */
  private static Map<List<Object>, Integer> byKey(List<StateWord> state, String side) {
    var lines = new TreeSet<Integer>();
    List<String> owners =
        state.stream()
            .map(StateWord::owner)
            .distinct()
            .filter(owner -> owner.startsWith(side + "."))
            .toList();
    for (String owner : owners) {
      for (Matcher line = LINE.matcher(owner); line.find(); ) {
        lines.add(Integer.valueOf(line.group(1)));
      }
    }
    var names = new HashMap<String, String>();
    for (String owner : owners) {
      Matcher line = LINE.matcher(owner.substring(side.length()));
      names.put(
          owner,
          line.replaceAll(found -> "#" + lines.headSet(Integer.valueOf(found.group(1))).size()));
    }
    var words = new HashMap<List<Object>, Integer>();
    for (int index = 0; index < state.size(); index++) {
      StateWord word = state.get(index);
      String name = names.get(word.owner());
      if (name != null) {
        words.putIfAbsent(List.of(name, word.address(), word.width(), word.initial()), index);
      }
    }
    return words;
  }

  /** The word of A that stands for a word of B, or {@link #NONE}. */
  int of(int word) {
    return twins[word];
  }

  /** The word whose value this one powers up with; most have their own. */
  int powersUpAs(int word) {
    return twins[word] != NONE ? twins[word] : copies[word] != NONE ? copies[word] : word;
  }

  /** Parts the twins that differ in this cycle, and says whether any did. */
  boolean observe(MiterRun run) {
    boolean hasParted = false;
    for (int word : paired) {
      if (run.word(word) != run.word(twins[word])) {
        twins[word] = NONE;
        hasParted = true;
      }
    }
    if (hasParted) {
      paired = IntStream.of(paired).filter(word -> twins[word] != NONE).toArray();
    }
    return hasParted;
  }
}
