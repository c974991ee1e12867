package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class RemoveDeadCodeTest {
  @Test
  void removesAPhiCycleAndTheReadThatFeedsIt() {
    assertRewrites(
        List.of(new RemoveDeadCode()),
        """
        memory $a: outside i32[16]
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %s = phi i32 [entry: 0], [head: %t]
          %x = read i32 $a, 0
          %t = add i32 %s, %x
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return
        }
        """,
        """
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return
        }
        """);
  }

  @Test
  void keepsVolatileReadsAndWrites() {
    assertKeeps(
        new RemoveDeadCode(),
        """
        memory $a: outside i32[16]
        func @f() {
        entry:
          %0 = volatile read i32 $a, 0
          write $a, 1, 2
          return
        }
        """);
  }
}
