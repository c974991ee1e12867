package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class SimplifyControlTest {
  @Test
  void foldsAConstantBranchAndMergesWhatIsLeft() {
    assertRewrites(
        List.of(new SimplifyControl()),
        """
        func @f() -> i32 {
        entry:
          branch 1, then, else
        then:
          jump join
        else:
          jump join
        join:
          %x = phi i32 [then: 1], [else: 2]
          return %x
        }
        """,
        """
        func @f() -> i32 {
        entry:
          return 1
        }
        """);
  }

  @Test
  void keepsTheOnlyExitOfAnEndlessLoop() {
    assertKeeps(
        new SimplifyControl(),
        """
        func @f() {
        entry:
          jump head
        head: loop do line 2
          branch 1, head, exit
        exit:
          return
        }
        """);
  }
}
