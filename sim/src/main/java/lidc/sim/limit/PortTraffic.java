package lidc.sim.limit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import lidc.ir.cdfg.Memory;
import lidc.ir.source.Location;

/** Counts what passes one port of an array, which takes one access in a cycle. */
final class PortTraffic {
  /** One access in the source. */
  final class Site {
    private final Location location;
    private long count;

    private Site(Location location) {
      this.location = location;
    }

    void count() {
      count++;
      callAccesses++;
    }
  }

  private final Memory memory;
  private final boolean writes;
  private final List<Site> sites = new ArrayList<>();
  private final BitSet callElements = new BitSet();
  private long callAccesses;
  private long words;
  private long accesses;

  PortTraffic(Memory memory, boolean writes) {
    this.memory = memory;
    this.writes = writes;
  }

  Site site(Location location) {
    var site = new Site(location);
    sites.add(site);
    return site;
  }

  /** Notes that no register can spare this call the transfer of an element. */
  void mustPass(int element) {
    callElements.set(element);
  }

  /** The cycles of the running call, if only those elements pass; start has one of its own. */
  long leastCycles() {
    return callElements.cardinality() + 1L;
  }

  /** The same if every access does. */
  long accessCycles() {
    return callAccesses + 1;
  }

  void endCall() {
    words += callElements.cardinality();
    accesses += callAccesses;
    callElements.clear();
    callAccesses = 0;
  }

  boolean isUsed() {
    return accesses > 0;
  }

  Limit.Port totals() {
    Site busiest = Collections.max(sites, Comparator.comparingLong(site -> site.count));
    return new Limit.Port(memory.name(), writes, words, accesses, busiest.location);
  }
}
