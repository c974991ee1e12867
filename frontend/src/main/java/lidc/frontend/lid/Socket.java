package lidc.frontend.lid;

import static java.util.Objects.requireNonNull;

import lidc.ir.system.Connection;
import lidc.ir.system.StreamPort;
import org.jspecify.annotations.Nullable;

/**
 * A port while a system is flattened: of a part, of the top, or of a nested system, which channels
 * pass.
 */
final class Socket {
  enum Role {
    PART,
    TERMINAL,
    PASSAGE
  }

  /** A channel as it is written, in the system whose instances' names start with {@code path}. */
  record Leg(Wiring.Link<Socket> link, String path, Site site) {}

  final Role role;
  final String name;
  final Site site;

  /** Its position among the parts or the terminals, and among their inputs or outputs. */
  final Connection.End position;

  private StreamPort port;
  private boolean isRateOpen;
  private @Nullable Leg driver;

  Socket(
      Role role,
      String name,
      Site site,
      Connection.End position,
      StreamPort port,
      boolean isRateOpen) {
    this.role = role;
    this.name = name;
    this.site = site;
    this.position = position;
    this.port = port;
    this.isRateOpen = isRateOpen;
  }

  StreamPort port() {
    return port;
  }

  /** The channel that ends here. */
  Leg driver() {
    return requireNonNull(driver);
  }

  void driveBy(Leg leg) {
    driver = leg;
  }

  /** Whether the port has this rate, which it takes if it had none. The outside suits any. */
  boolean settleRate(int rate) {
    if (isRateOpen) {
      port = new StreamPort(port.name(), port.width(), rate, port.signed(), port.location());
      isRateOpen = false;
    }
    return role == Role.TERMINAL || port.rate() == rate;
  }
}
