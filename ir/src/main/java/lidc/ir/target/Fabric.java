package lidc.ir.target;

import java.util.List;
import java.util.Optional;

/**
 * What a target says of its wires and its resources. A target file may leave out any of it.
 *
 * @param fanOut the further time that one signal takes to reach a gate in each of so many bits
 * @param enable the same for the enables of so many flip-flops
 * @param equality the delay of == and !=, if it is not that of other comparisons
 * @param handshakeTime what an operation without a register leaves for the handshakes around it
 * @param leadTime what the first stage of an operation leaves for the logic before it
 */
record Fabric(
    DelayCurve fanOut,
    DelayCurve enable,
    Optional<DelayCurve> equality,
    int handshakeTime,
    int leadTime,
    boolean hasDspBlocks,
    boolean hasDistributedRam) {
  private static final DelayCurve FREE = new DelayCurve(List.of(new DelayCurve.Point(1, 0)));

  static final Fabric DEFAULT = new Fabric(FREE, FREE, Optional.empty(), 1200, 1500, true, true);
}
