package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class HoistInvariantsTest {
  @Test
  void hoistsAReadAndAProduct() {
    assertRewrites(
        List.of(new HoistInvariants()),
        """
        memory $a: outside i32[16]
        memory $b: outside i32[16]
        func @f(%k: i32) {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %x = read i32 $a, 0
          %y = mul i32 %x, %k
          write $b, 0, %y
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return
        }
        """,
        """
        memory $a: outside i32[16]
        memory $b: outside i32[16]
        func @f(%k: i32) {
        entry:
          %x = read i32 $a, 0
          %y = mul i32 %x, %k
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          write $b, 0, %y
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return
        }
        """);
  }

  @Test
  void keepsAWrittenReadAndASlowArm() {
    assertKeeps(
        new HoistInvariants(),
        """
        memory $a: outside i32[16]
        func @f(%k: i32, %c: i1) {
        entry:
          jump head
        head:
          %x = read i32 $a, 0
          branch %c, then, latch
        then:
          %y = sdiv i32 1000, %k
          write $a, 1, %y
          jump latch
        latch:
          %more = ne %x, 0
          branch %more, head, exit
        exit:
          return
        }
        """);
  }
}
