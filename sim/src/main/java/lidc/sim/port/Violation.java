package lidc.sim.port;

import lidc.ir.ports.Pin;

/** The ways in which an output can break the protocol. All simulators report them alike. */
public enum Violation {
  HIGH_IN_RESET("is not 0 during reset"),
  HIGH_BETWEEN_CALLS("is high between calls"),
  HIGH_DURING_CALL("is high during a call"),
  WRITE_AFTER_DONE("is high although done_valid says that the last store is over"),
  CHANGED_WHILE_WAITING("changes while done_valid waits for done_ready"),
  TOKEN_WITHDRAWN("falls, or its token changes, before the token is taken"),
  UNKNOWN("is unknown (X)");

  private final String text;

  Violation(String text) {
    this.text = text;
  }

  /** The message, for a cycle counted from that of reset, which is 0. */
  public String describe(Pin pin, long cycle) {
    return "the circuit breaks its protocol in cycle " + cycle + ": " + pin.name() + " " + text;
  }
}
