package lidc.api;

/**
 * How fast one loop runs. Later versions may have further words for its accuracy and its limit.
 *
 * @param interval the cycles from one iteration to the next
 * @param accuracy as in the JSON, such as {@code "exact"} or {@code "estimate"}
 * @param limitedBy as in the JSON, such as {@code "none"} or {@code "recurrence"}
 */
public record Loop(String file, int line, double interval, String accuracy, String limitedBy) {}
