package lidc.ir.handshake;

import java.util.SplittableRandom;

/**
 * Adds seeded random buffers and stalls, which may change cycles but never a value. A sequential
 * level gets only registers, and a static loop nothing.
 */
public final class Jitter {
  private static final int ONE_CHANNEL_IN = 4;
  private static final int STALL_PATTERNS = 7;

  private Jitter() {}

  public static void run(Circuit circuit, long seed) {
    var random = new SplittableRandom(seed);
    for (Channel channel : circuit.channels()) {
      Control control = channel.scope().control();
      if (!channel.isConstant()
          && control != Control.STATIC
          && random.nextInt(ONE_CHANNEL_IN) == 0) {
        circuit.interpose(
            channel,
            control == Control.ELASTIC
                ? randomUnit(channel.width(), random)
                : new Unit.Buffer(channel.width(), Unit.Cut.FORWARD, 1));
      }
    }
  }

  private static Unit randomUnit(int width, SplittableRandom random) {
    return switch (random.nextInt(5)) {
      case 0 -> new Unit.Buffer(width, Unit.Cut.FORWARD, 1);
      case 1 -> new Unit.Buffer(width, Unit.Cut.READY, 1 + random.nextInt(3));
      case 2 -> new Unit.Buffer(width, Unit.Cut.BOTH, 1 + random.nextInt(4));
      default -> new Unit.Stall(width, random.nextInt(STALL_PATTERNS));
    };
  }
}
