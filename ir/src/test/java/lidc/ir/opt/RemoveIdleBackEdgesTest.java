package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class RemoveIdleBackEdgesTest {
  @Test
  void straightensALoopThatRunsOnce() {
    assertRewrites(
        List.of(new RemoveIdleBackEdges(), new SimplifyControl()),
        """
        memory $a: outside i32[16]
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 99], [head: %next]
          write $a, 0, %i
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
          write $a, 0, 99
          %next = add i32 99, 1
          %more = slt %next, 100
          return
        }
        """);
  }

  @Test
  void removesACountedLoopThatDoesNothing() {
    assertRewrites(
        List.of(new RemoveIdleBackEdges(), new SimplifyControl(), new RemoveDeadCode()),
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
        """,
        """
        func @f() {
        entry:
          return
        }
        """);
  }

  @Test
  void keepsALoopWhoseValueIsUsed() {
    assertKeeps(
        new RemoveIdleBackEdges(),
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

  @Test
  void keepsALoopThatMayNotEnd() {
    assertKeeps(
        new RemoveIdleBackEdges(),
        """
        func @f(%n: i32) {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %next = add i32 %i, 2
          %more = ne %next, %n
          branch %more, head, exit
        exit:
          return
        }
        """);
  }
}
