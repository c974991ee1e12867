package lidc.cli;

/** The exit codes, which scripts rely on. */
final class ExitCode {
  static final int DONE = 0;
  static final int INPUT_REJECTED = 1;
  static final int WRONG_USAGE = 2;
  static final int CHECK_FAILED = 3;
  static final int TOOL_FAILED = 4;
  static final int UNDECIDED = 5;
  static final int INTERNAL_FAULT = 70;

  private ExitCode() {}
}
