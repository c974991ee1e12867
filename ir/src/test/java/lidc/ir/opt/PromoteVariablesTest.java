package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class PromoteVariablesTest {
  @Test
  void makesPhisOnlyWhereAValueIsNeeded() {
    assertRewrites(
        List.of(new PromoteVariables()),
        """
        func @f(%c: i1) -> i32 {
          local @x: i32
          local @t: i32
        entry:
          branch %c, then, join
        then:
          store @t, i32 4
          %0 = load i32 @t
          store @x, %0
          jump join
        join:
          %1 = load i32 @x
          return %1
        }
        """,
        """
        func @f(%c: i1) -> i32 {
        entry:
          branch %c, then, join
        then:
          jump join
        join:
          %x = phi i32 [entry: undef], [then: 4]
          return %x
        }
        """);
  }

  @Test
  void promotesAVariableWhoseAddressOnlyAPromotedOneHeld() {
    assertRewrites(
        List.of(new PromoteVariables()),
        """
        func @f(%v: i32) -> i32 {
          local @x: i32
          local @p: ptr
        entry:
          store @p, @x
          %0 = load ptr @p
          store %0, %v
          %1 = load i32 @x
          return %1
        }
        """,
        """
        func @f(%v: i32) -> i32 {
        entry:
          return %v
        }
        """);
  }

  @Test
  void keepsVolatilePartialPunnedAndEscapingVariables() {
    assertKeeps(
        new PromoteVariables(),
        """
        func @f(%p: ptr) {
          local @v: i32
          local @part: i32
          local @pun: i32
          local @out: i32
        entry:
          %0 = volatile load i32 @v
          store @part, i8 1
          store @pun, i32 1
          %1 = load f32 @pun
          store %p, @out
          return
        }
        """);
  }
}
