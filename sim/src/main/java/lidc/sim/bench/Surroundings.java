package lidc.sim.bench;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.cdfg.AddressSpace;

/**
 * The parts of the written arguments' objects that no port reaches. C may write there, as with
 * {@code p[-1]}, but the circuit cannot, and a comparison of the ports would not show that.
 */
final class Surroundings {
  private record Gap(Span neighbour, long start, ByteBuffer contents) {}

  private final List<Gap> gaps = new ArrayList<>();
  private final AddressSpace memory;

  Surroundings(List<Span> spans, AddressSpace memory) {
    this.memory = memory;
    List<Span> written =
        spans.stream()
            .filter(span -> span.written() && span.count() > 0)
            .sorted(Comparator.comparingLong(Span::pointer))
            .toList();
    long covered = 0;
    for (int i = 0; i < written.size(); i++) {
      Span span = written.get(i);
      long objectStart = span.pointer() - AddressSpace.offsetOf(span.pointer());
      long objectEnd = span.pointer() + memory.extent(span.pointer());
      remember(span, Math.max(objectStart, covered), span.pointer());
      covered =
          Math.min(objectEnd, i + 1 < written.size() ? written.get(i + 1).pointer() : objectEnd);
      remember(span, span.end(), covered);
    }
  }

  private void remember(Span neighbour, long start, long end) {
    if (start < end) {
      gaps.add(new Gap(neighbour, start, contents(start, (int) (end - start))));
    }
  }

  private ByteBuffer contents(long start, int size) {
    return ByteBuffer.wrap(memory.read(start, size, Location.NONE));
  }

  void requireUnchanged(Location call) {
    for (Gap gap : gaps) {
      int changed = gap.contents().mismatch(contents(gap.start(), gap.contents().capacity()));
      if (changed >= 0) {
        Span span = gap.neighbour();
        long offset = gap.start() + changed - span.pointer();
        String message =
            String.format(
                Locale.ROOT,
                "the C function writes %s[%d], but the circuit reaches only elements 0 to %d",
                span.name(),
                Math.floorDiv(offset, span.type().bytes()),
                span.count() - 1);
        throw new CheckFailedException(Diagnostic.error(call, message));
      }
    }
  }
}
