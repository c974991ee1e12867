package lidc.frontend.type;

import java.util.stream.IntStream;

/** When two types are the same in C's sense, and what two declarations of one thing add up to. */
public final class Compatibility {
  /** Parameter lists are compared to this depth, which bounds the work on any input. */
  private static final int PARAMETER_DEPTH = 4;

  private Compatibility() {}

  public static boolean compatible(Qualified a, Qualified b) {
    return sameQualifiers(a, b) && compatible(a.type(), b.type());
  }

  public static boolean compatible(CType a, CType b) {
    return compatible(a, b, PARAMETER_DEPTH);
  }

  private static boolean compatible(CType a, CType b, int depth) {
    if (a instanceof PointerType p && b instanceof PointerType q) {
      return sameQualifiers(p.target(), q.target())
          && compatible(p.target().type(), q.target().type(), depth);
    }
    if (a instanceof ArrayType p && b instanceof ArrayType q) {
      return (p.count() == q.count() || Math.min(p.count(), q.count()) == ArrayType.UNKNOWN)
          && compatible(p.element(), q.element(), depth);
    }
    if (a instanceof FunctionType f && b instanceof FunctionType g) {
      return compatible(f.result(), g.result(), depth)
          && (!f.prototyped() || !g.prototyped() || depth == 0 || sameParameters(f, g, depth - 1));
    }
    return a.equals(b);
  }

  /** Of two compatible types, the one that says more. */
  public static CType composite(CType earlier, CType later) {
    boolean saysLess =
        later instanceof FunctionType function ? !function.prototyped() : !later.isComplete();
    return saysLess ? earlier : later;
  }

  private static boolean sameParameters(FunctionType f, FunctionType g, int depth) {
    return f.variadic() == g.variadic()
        && f.parameters().size() == g.parameters().size()
        && IntStream.range(0, f.parameters().size())
            .allMatch(i -> compatible(f.parameters().get(i), g.parameters().get(i), depth));
  }

  private static boolean sameQualifiers(Qualified a, Qualified b) {
    return a.isConst() == b.isConst() && a.isVolatile() == b.isVolatile();
  }
}
