package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class AdvanceExitTestsTest {
  @Test
  void comparesWithTheLastValueOfAConstantCount() {
    assertRewrites(
        List.of(new AdvanceExitTests(), new RemoveDeadCode()),
        """
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %next = add i32 %i, 7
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
          %next = add i32 %i, 7
          %0 = ne %i, 98
          branch %0, head, exit
        exit:
          return
        }
        """);
  }

  @Test
  void movesAGuardedBound() {
    assertRewrites(
        List.of(new AdvanceExitTests(), new RemoveDeadCode()),
        """
        func @f(%n: i32) {
        entry:
          %guard = slt 0, %n
          branch %guard, head, exit
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %next = add i32 %i, 1
          %more = slt %next, %n
          branch %more, head, exit
        exit:
          return
        }
        """,
        """
        func @f(%n: i32) {
        entry:
          %guard = slt 0, %n
          branch %guard, preheader, exit
        head: loop for line 1
          %i = phi i32 [head: %next], [preheader: 0]
          %next = add i32 %i, 1
          %0 = slt %i, %1
          branch %0, head, exit
        exit:
          return
        preheader:
          %1 = add i32 %n, -1
          jump head
        }
        """);
  }

  @Test
  void carriesACounterAheadWhereWrapAroundCouldTell() {
    assertRewrites(
        List.of(new AdvanceExitTests(), new SimplifyInstructions()),
        """
        memory $a: outside i32[16]
        func @f(%n: i32) {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          write $a, 0, %i
          %next = add i32 %i, 1
          %more = slt %next, %n
          branch %more, head, exit
        exit:
          return
        }
        """,
        """
        memory $a: outside i32[16]
        func @f(%n: i32) {
        entry:
          jump head
        head: loop for line 1
          %next = phi i32 [entry: 1], [head: %0]
          %i = phi i32 [entry: 0], [head: %next]
          write $a, 0, %i
          %more = slt %next, %n
          %0 = add i32 %next, 1
          branch %more, head, exit
        exit:
          return
        }
        """);
  }

  @Test
  void keepsATestAgainstAChangingBound() {
    assertKeeps(
        new AdvanceExitTests(),
        """
        memory $a: outside i32[16]
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %n = read i32 $a, 0
          write $a, 0, %i
          %next = add i32 %i, 1
          %more = slt %next, %n
          branch %more, head, exit
        exit:
          return
        }
        """);
  }
}
