package lidc.ir.profile;

import java.util.BitSet;
import java.util.Map;

/** Every outcome of a run, in order: for each site, true where a loop repeated or a test held. */
public record Trace(long calls, Map<Site, BitSet> outcomes) {}
