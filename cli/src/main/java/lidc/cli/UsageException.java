package lidc.cli;

/** The command line is well formed, but asks for something that makes no sense. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UsageException(String message) {
    super(message);
  }

  static void require(boolean holds, String message) {
    if (!holds) {
      throw new UsageException(message);
    }
  }
}
