package lidc.frontend.lid;

import java.util.Map;
import java.util.Optional;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;

/** Reads and checks the timing that a body states, or that its generator reports. */
final class Contracts {
  static final int MOST_CYCLES = 65_536;

  private final Contents contents;
  private final Map<String, Value> reported;
  private final Diagnostics diagnostics;

  Contracts(Contents contents, Map<String, Value> reported, Diagnostics diagnostics) {
    this.contents = contents;
    this.reported = reported;
    this.diagnostics = diagnostics;
  }

  /** The contract of a fixed block or a chain. */
  static Optional<Contract> of(Block block) {
    if (block.body() instanceof Block.Fixed fixed) {
      return Optional.of(fixed.contract());
    }
    return block.body() instanceof Block.Chain chain
        ? Optional.of(chain.contract())
        : Optional.empty();
  }

  /** The latency, the interval or the hold time, if it is given. */
  Optional<Integer> figure(String key) {
    int least = key.equals("latency") ? 0 : 1;
    Optional<Integer> stated =
        contents
            .setting(key)
            .map(
                it ->
                    it.scope()
                        .bounded(it.syntax().expression(), "'" + key + "'", least, MOST_CYCLES));
    Value value = reported.get(key);
    if (value == null) {
      return stated;
    }
    Location location = location(key, location("generator", Location.NONE));
    int figure =
        contents
            .scope()
            .bounded(
                value.number().getNumerator(),
                location,
                "the reported '" + key + "'",
                least,
                MOST_CYCLES);
    if (stated.isPresent() && stated.get() != figure) {
      throw diagnostics.fatal(
          location, "'" + key + "' is " + stated.get() + ", but the generator reports " + figure);
    }
    return Optional.of(figure);
  }

  /** Where a figure is stated. */
  Location location(String key, Location otherwise) {
    return contents.setting(key).map(it -> LidToken.at(it.syntax())).orElse(otherwise);
  }

  /** A checked contract, whose interval is {@code least} or the hold time unless one is given. */
  Contract contract(int latency, int least, int hold, Location block) {
    int interval = figure("interval").orElse(Math.max(least, hold));
    if (interval < hold) {
      throw diagnostics.fatal(
          location("interval", location("generator", block)),
          "the interval %s is less than the hold time: inputs are required in [0,%s), but the next ones come in cycle %s"
              .formatted(interval, hold, interval));
    }
    return new Contract(latency, interval, hold);
  }
}
