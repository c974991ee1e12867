package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class NormaliseIndicesTest {
  @Test
  void addsTheConstantLast() {
    assertRewrites(
        List.of(new NormaliseIndices(), new SimplifyInstructions()),
        """
        memory $a: outside i32[16]
        func @f(%i: i4, %j: i4) -> i32 {
        entry:
          %0 = add i4 %i, 1
          %1 = mul i4 %0, 5
          %2 = add i4 %1, %j
          %3 = read i32 $a, %2
          return %3
        }
        """,
        """
        memory $a: outside i32[16]
        func @f(%i: i4, %j: i4) -> i32 {
        entry:
          %0 = mul i4 %i, 5
          %1 = add i4 %0, %j
          %2 = add i4 %1, 5
          %3 = read i32 $a, %2
          return %3
        }
        """);
  }

  @Test
  void doesNotLookThroughAnExtensionThatSeesWrapAround() {
    assertKeeps(
        new NormaliseIndices(),
        """
        memory $a: outside i32[16]
        func @f(%i: i2) -> i32 {
        entry:
          %0 = add i2 %i, 1
          %1 = zext i4 %0
          %2 = read i32 $a, %1
          return %2
        }
        """);
  }
}
