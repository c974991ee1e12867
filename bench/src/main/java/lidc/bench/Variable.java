package lidc.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;

/**
 * An initialised object that a generated function can name.
 *
 * @param name {@code *p} for what a pointer parameter points to
 * @param extents empty for a scalar
 * @param bound for a loop counter, a number that it stays below, never negative; otherwise 0
 */
record Variable(String name, IntegerType type, List<Integer> extents, boolean writable, int bound) {
  static Variable scalar(String name, IntegerType type) {
    return new Variable(name, type, List.of(), true, 0);
  }

  static Variable counter(String name, IntegerType type, int bound) {
    return new Variable(name, type, List.of(), false, bound);
  }

  /** A variable of the same type under another name. */
  Variable twin(String twinName, boolean twinWritable) {
    return new Variable(twinName, type, extents, twinWritable, 0);
  }

  boolean isArray() {
    return !extents.isEmpty();
  }

  boolean isPointee() {
    return name.startsWith("*");
  }

  boolean canBePassedAs(Variable parameter) {
    return type == parameter.type
        && extents.equals(parameter.extents)
        && (writable || !parameter.writable);
  }

  String declaration() {
    String dimensions = extents.stream().map(extent -> "[" + extent + "]").collect(joining());
    return (isArray() && !writable ? "const " : "") + type + " " + name + dimensions;
  }
}
