package lidc.bench;

import static java.util.stream.Collectors.joining;

import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Programs that grow in one direction. No part repeats another, so none can be left out. */
enum Growth {
  STATEMENTS(300) {
    @Override
    String program(int size) {
      return "unsigned kernel(unsigned x, unsigned y, unsigned a[64]) {\n"
          + parts(
              size,
              i ->
                  i % 4 == 3
                      ? "  a[y & 63] = x + a[%d];\n".formatted(i % 64)
                      : "  x = (x >> 3) + (y ^ %d); y -= x;\n".formatted(i + 1))
          + "  return y;\n}\n";
    }
  },
  LOOPS(30) {
    @Override
    String program(int size) {
      return "int kernel(int n, int a[64], int b[64]) {\n  int sum = 0;\n"
          + parts(
              size,
              i ->
                  "  for (int i = 0; i < n; i++) %s[i & 63] = sum += %s[(i + sum) & 63] ^ %d;\n"
                      .formatted(i % 2 == 0 ? "a" : "b", i % 2 == 0 ? "b" : "a", i + 1))
          + "  return sum;\n}\n";
    }
  },
  ACCESSES(30) {
    @Override
    String program(int size) {
      return "void kernel(int n, int a[4096], int b[4096]) {\n  for (int i = 0; i < n; i++) {\n"
          // Only a few accesses get a queue, which would make the smaller circuit the larger.
          + "#pragma lidc queue off\n"
          + parts(size, i -> "    a[(b[i + %d] + %1$d) & 4095] += %1$d;\n".formatted(i + 1))
          + "  }\n}\n";
    }
  },
  FUNCTIONS(30) {
    @Override
    String program(int size) {
      return parts(
              size,
              i ->
                  "static int f%d(int x, const int *a) {\n  if (x & 4) x += a[x & 63];\n  return x * 3 ^ %d;\n}\n"
                      .formatted(i, i + 1))
          + "int kernel(int x, const int a[64]) {\n"
          + parts(size, i -> "  x = f%d(x, a);\n".formatted(i))
          + "  return x;\n}\n";
    }
  };

  /** The size of the smaller program. */
  final int base;

  Growth(int base) {
    this.base = base;
  }

  abstract String program(int size);

  private static String parts(int size, IntFunction<String> part) {
    return IntStream.range(0, size).mapToObj(part).collect(joining());
  }
}
