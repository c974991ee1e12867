package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class ThreadJumpsTest {
  @Test
  void leadsADecidedEdgePastItsBranch() {
    assertRewrites(
        List.of(new ThreadJumps()),
        """
        memory $a: outside i32[16]
        func @f(%c: i1, %d: i1) -> i32 {
        entry:
          branch %c, second, join
        second:
          write $a, 0, 1
          jump join
        join:
          %both = phi i1 [entry: 0], [second: %d]
          branch %both, yes, no
        yes:
          return 1
        no:
          return 0
        }
        """,
        """
        memory $a: outside i32[16]
        func @f(%c: i1, %d: i1) -> i32 {
        entry:
          branch %c, second, no
        second:
          write $a, 0, 1
          jump join
        join:
          %both = phi i1 [second: %d]
          branch %both, yes, no
        yes:
          return 1
        no:
          return 0
        }
        """);
  }

  @Test
  void keepsALoopHeaderItsPreheaderAndItsLatch() {
    assertKeeps(
        new ThreadJumps(),
        """
        func @f(%c: i1) {
        entry:
          jump before
        before:
          jump head
        head:
          %first = phi i1 [before: 1], [latch: %c]
          branch %first, latch, exit
        latch:
          jump head
        exit:
          return
        }
        """);
  }
}
