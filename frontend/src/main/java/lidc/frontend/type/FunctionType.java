package lidc.frontend.type;

import java.util.List;

/**
 * A function's type.
 *
 * @param parameters their types as they are passed: never an array or a function
 * @param prototyped whether calls are checked against the parameters, and converted to them
 */
public record FunctionType(
    CType result, List<CType> parameters, boolean variadic, boolean prototyped) implements CType {
  public static FunctionType withoutPrototype(CType result) {
    return new FunctionType(result, List.of(), false, false);
  }

  @Override
  public long size() {
    return 1;
  }

  @Override
  public boolean isComplete() {
    return false;
  }
}
