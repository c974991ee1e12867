package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class FoldRangesTest {
  @Test
  void decidesAGuardAndMakesADivisionUnsigned() {
    assertRewrites(
        List.of(new FoldRanges()),
        """
        memory $a: outside i32[16]
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %inside = slt -1, %i
          %third = sdiv i32 %i, 3
          %0 = select i32 %inside, %third, 0
          write $a, 0, %0
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return
        }
        """,
        """
        memory $a: outside i32[16]
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %0 = trunc i7 %i
          %1 = udiv i7 %0, 3
          %third = zext i32 %1
          %2 = select i32 1, %third, 0
          write $a, 0, %2
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return
        }
        """);
  }

  @Test
  void knowsNothingOfACounterThatMayWrap() {
    assertKeeps(
        new FoldRanges(),
        """
        func @f(%n: i32) -> i1 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %negative = slt %i, 0
          %next = add i32 %i, 2
          %more = slt %next, %n
          branch %more, head, exit
        exit:
          return %negative
        }
        """);
  }
}
