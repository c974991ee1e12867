package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class FoldMemoriesTest {
  @Test
  void foldsATableAndDropsWritesThatNothingReads() {
    assertRewrites(
        List.of(new FoldMemories()),
        """
        memory $table: inside i32[4] = 5, 6
        memory $log: inside i32[4]
        func @f() -> i32 {
        entry:
          %0 = read i32 $table, 1
          %1 = read i32 $table, 3
          write $log, 0, %0
          %2 = add i32 %0, %1
          return %2
        }
        """,
        """
        func @f() -> i32 {
        entry:
          %0 = add i32 6, 0
          return %0
        }
        """);
  }

  @Test
  void keepsStateThatALaterCallReads() {
    assertKeeps(
        new FoldMemories(),
        """
        memory $state: inside i32[4]
        memory $a: outside i32[16]
        func @f() -> i32 {
        entry:
          %0 = read i32 $state, 0
          write $state, 0, 7
          write $a, 0, 1
          return %0
        }
        """);
  }
}
