package lidc.ir.system;

import java.util.List;

/** A piece of a connection's hardware. Analysis and the back end read the same pieces. */
public sealed interface Stage {
  /** The tokens that it can hold. */
  int storage();

  /** Where the data of a link's first register is. */
  enum Source {
    OWN_REGISTER,
    /** In the output register of the block, so the link has only the valid bit. */
    BLOCK_REGISTER,
    /** The same, and its reset value is a token, which follows all others. */
    PRIMED_REGISTER
  }

  /**
   * A register, relay stations and a queue.
   *
   * @param marking how many of the {@code tokens} each section holds, from the source on
   */
  record Relay(int stations, int queue, List<Long> tokens, List<Integer> marking, Source source)
      implements Stage {
    /** With the token in a primed register. */
    public int tokensIn(int section) {
      return marking.get(section) + (section == 0 && source == Source.PRIMED_REGISTER ? 1 : 0);
    }

    public int slotsIn(int section) {
      return section == stations ? 1 + queue : 2;
    }

    @Override
    public int storage() {
      return 1 + 2 * stations + queue;
    }
  }

  /** Plain flip-flops and a queue, under one of the other styles. */
  record Repeaters(Connection.Style style, int repeaters, int queue, List<Long> tokens)
      implements Stage {
    @Override
    public int storage() {
      return LinkSizing.storage(style, repeaters, queue);
    }
  }

  /** A dual-clock relay station. Any stages before it are on the source's clock. */
  record Crossing(int slots) implements Stage {
    @Override
    public int storage() {
      return slots;
    }
  }
}
