package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class FoldShortCircuitsTest {
  @Test
  void makesOneBranchOfTwo() {
    assertRewrites(
        List.of(new FoldShortCircuits()),
        """
        func @f(%c: i1, %x: i32) -> i32 {
        entry:
          branch %c, second, join
        second:
          %d = slt %x, 5
          branch %d, then, join
        then:
          jump join
        join:
          %r = phi i32 [entry: 1], [second: 2], [then: 3]
          return %r
        }
        """,
        """
        func @f(%c: i1, %x: i32) -> i32 {
        entry:
          %d = slt %x, 5
          %0 = and i1 %c, %d
          %1 = select i32 %c, 2, 1
          branch %0, then, join
        then:
          jump join
        join:
          %r = phi i32 [entry: %1], [then: 3]
          return %r
        }
        """);
  }

  @Test
  void keepsASlowTestBehindItsGuard() {
    assertKeeps(
        new FoldShortCircuits(),
        """
        func @f(%c: i1, %x: i32) -> i32 {
        entry:
          branch %c, second, no
        second:
          %q = sdiv i32 9, %x
          %d = slt %q, 5
          branch %d, yes, no
        yes:
          return 1
        no:
          return 0
        }
        """);
  }
}
