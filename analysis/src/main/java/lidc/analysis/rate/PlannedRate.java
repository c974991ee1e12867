package lidc.analysis.rate;

import java.util.Set;
import lidc.ir.handshake.Node;

/**
 * What placement sized a loop's buffers for.
 *
 * @param recurrence the nodes of the recurrence that set the interval; none if no recurrence did
 */
public record PlannedRate(long interval, Set<Node> recurrence) {}
