package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class NarrowIntegersTest {
  @Test
  void countsToAThousandInTenBits() {
    assertRewrites(
        List.of(new NarrowIntegers(), new SimplifyInstructions()),
        """
        memory $a: outside i32[16]
        func @f() {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          write $a, 0, %i
          %next = add i32 %i, 1
          %more = slt %next, 1000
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
          %i = phi i10 [entry: 0], [head: %next]
          %i'2 = zext i32 %i
          write $a, 0, %i'2
          %next = add i10 %i, 1
          %more = ult %next, 1000
          branch %more, head, exit
        exit:
          return
        }
        """);
  }

  @Test
  void narrowsARecurrenceToTheBitsThatAreUsed() {
    assertRewrites(
        List.of(new NarrowIntegers(), new SimplifyInstructions()),
        """
        func @f(%c: i1, %x: i32) -> i8 {
        entry:
          jump head
        head:
          %s = phi i32 [entry: 1], [head: %t]
          %t = mul i32 %s, %x
          branch %c, head, exit
        exit:
          %0 = trunc i8 %t
          return %0
        }
        """,
        """
        func @f(%c: i1, %x: i32) -> i8 {
        entry:
          jump head
        head:
          %s = phi i8 [entry: 1], [head: %t]
          %0 = trunc i8 %x
          %t = mul i8 %s, %0
          branch %c, head, exit
        exit:
          return %t
        }
        """);
  }

  @Test
  void keepsBitsThatARightShiftBringsDown() {
    assertKeeps(
        new NarrowIntegers(),
        """
        func @f(%a: i32, %n: i5) -> i8 {
        entry:
          %0 = add i32 %a, 1
          %1 = lshr i32 %0, %n
          %2 = trunc i8 %1
          return %2
        }
        """);
  }
}
