package lidc.verilog.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import lidc.ir.netlist.Wire;

/** A memory as one wire for each word. An access past the last word reads 0 and writes nothing. */
final class WordArray {
  private final List<Wire> words;

  WordArray(List<? extends Wire> words) {
    this.words = new ArrayList<>(words);
  }

  List<Wire> words() {
    return Collections.unmodifiableList(words);
  }

  Wire read(Wire index) {
    Wire zero = words.get(0).constant(0);
    if (index.isConstant()) {
      return index.constantValue() < words.size() ? words.get((int) index.constantValue()) : zero;
    }
    List<Wire> level = words;
    for (int bit = 0; bit < index.width(); bit++) {
      var halved = new ArrayList<Wire>();
      for (int k = 0; k < level.size(); k += 2) {
        Wire odd = k + 1 < level.size() ? level.get(k + 1) : zero;
        halved.add(index.bit(bit).mux(odd, level.get(k)));
      }
      level = halved;
    }
    return level.get(0);
  }

  /** With {@code strobes}, only the bytes whose bits are set there change. */
  void write(Wire enable, Wire index, Wire word, Optional<Wire> strobes) {
    long first = index.isConstant() ? index.constantValue() : 0;
    long end = index.isConstant() ? Math.min(first + 1, words.size()) : words.size();
    for (int k = (int) first; k < end; k++) {
      Wire old = words.get(k);
      Wire merged = strobes.map(bytes -> merge(old, word, bytes)).orElse(word);
      words.set(k, enable.and(index.eq(k)).mux(merged, old));
    }
  }

  private static Wire merge(Wire old, Wire word, Wire strobes) {
    Wire merged = old.low(0);
    for (int i = 0; i < strobes.width(); i++) {
      int low = i * Byte.SIZE;
      int high = low + Byte.SIZE - 1;
      merged = strobes.bit(i).mux(word.slice(high, low), old.slice(high, low)).concat(merged);
    }
    return merged;
  }
}
