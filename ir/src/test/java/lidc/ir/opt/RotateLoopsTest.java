package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class RotateLoopsTest {
  @Test
  void makesAGuardAndMovesTheSource() {
    assertRewrites(
        List.of(new RotateLoops(), new SimplifyControl()),
        """
        func @f(%n: i32) -> i32 {
        entry:
          jump head
        head: loop for line 3
          %i = phi i32 [entry: 0], [body: %next]
          %more = slt %i, %n
          branch %more, body, exit
        body:
          %next = add i32 %i, 1
          jump head
        exit:
          return %i
        }
        """,
        """
        func @f(%n: i32) -> i32 {
        entry:
          %more = slt 0, %n
          branch %more, body, exit
        body: loop for line 3
          %i = phi i32 [body: %next], [entry: 0]
          %next = add i32 %i, 1
          %more'2 = slt %next, %n
          branch %more'2, body, exit
        exit:
          %i'2 = phi i32 [body: %next], [entry: 0]
          return %i'2
        }
        """);
  }

  @Test
  void doesNotCopyAWrite() {
    assertKeeps(
        new RotateLoops(),
        """
        memory $a: outside i32[16]
        func @f(%c: i1) {
        entry:
          jump head
        head:
          write $a, 0, 1
          branch %c, body, exit
        body:
          jump head
        exit:
          return
        }
        """);
  }
}
