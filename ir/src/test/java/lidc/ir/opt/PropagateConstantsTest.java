package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class PropagateConstantsTest {
  @Test
  void ignoresEdgesThatAreNeverTaken() {
    assertRewrites(
        List.of(new PropagateConstants()),
        """
        func @f(%c: i1) -> i32 {
        entry:
          jump head
        head:
          %x = phi i32 [entry: 1], [latch: %y]
          %one = eq %x, 1
          branch %one, latch, change
        change:
          jump latch
        latch:
          %y = phi i32 [head: %x], [change: 2]
          branch %c, head, exit
        exit:
          return %y
        }
        """,
        """
        func @f(%c: i1) -> i32 {
        entry:
          jump head
        head:
          branch 1, latch, change
        change:
          jump latch
        latch:
          branch %c, head, exit
        exit:
          return 1
        }
        """);
  }

  @Test
  void keepsACounter() {
    assertKeeps(
        new PropagateConstants(),
        """
        func @f() -> i32 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return %i
        }
        """);
  }
}
