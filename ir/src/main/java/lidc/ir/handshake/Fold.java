package lidc.ir.handshake;

/**
 * The shape of a datapath that uses its rows of logic, or its DSP blocks, several times over.
 *
 * @param rows how many it passes in one cycle
 * @param interval the cycles that one operation stays in them, and so the least between two starts
 * @param latency the cycles from a start to its result
 */
public record Fold(int rows, int interval, int latency) {}
