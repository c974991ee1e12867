package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class ReduceStrengthTest {
  @Test
  void multipliesWithSignedDigits() {
    assertRewrites(
        List.of(new ReduceStrength()),
        """
        func @f(%x: i32) -> i32 {
        entry:
          %0 = mul i32 %x, 119
          return %0
        }
        """,
        """
        func @f(%x: i32) -> i32 {
        entry:
          %0 = shl i32 %x, 3
          %1 = shl i32 %x, 7
          %2 = sub i32 %1, %0
          %3 = sub i32 %2, %x
          return %3
        }
        """);
  }

  @Test
  void dividesByAReciprocal() {
    assertRewrites(
        List.of(new ReduceStrength()),
        """
        func @f(%x: i32) -> i32 {
        entry:
          %0 = udiv i32 %x, 10
          return %0
        }
        """,
        """
        func @f(%x: i32) -> i32 {
        entry:
          %0 = umulh i32 %x, -858993459
          %1 = lshr i32 %0, 3
          return %1
        }
        """);
  }

  @Test
  void keepsAMultiplierForManyDigits() {
    assertKeeps(
        new ReduceStrength(),
        """
        func @f(%x: i32) -> i32 {
        entry:
          %0 = mul i32 %x, 1103515245
          return %0
        }
        """);
  }
}
