package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class NumberValuesTest {
  @Test
  void sharesCommutedOperations() {
    assertRewrites(
        List.of(new NumberValues()),
        """
        func @f(%a: i32, %b: i32) -> i32 {
        entry:
          %0 = mul i32 %a, %b
          %1 = mul i32 %b, %a
          %2 = add i32 %0, %1
          return %2
        }
        """,
        """
        func @f(%a: i32, %b: i32) -> i32 {
        entry:
          %0 = mul i32 %a, %b
          %1 = add i32 %0, %0
          return %1
        }
        """);
  }

  @Test
  void forwardsPastAWriteToAnotherIndex() {
    assertRewrites(
        List.of(new NumberValues()),
        """
        memory $a: outside i32[16]
        func @f(%i: i4, %x: i32) -> i32 {
        entry:
          write $a, %i, %x
          %j = add i4 %i, 1
          write $a, %j, 0
          %0 = read i32 $a, %i
          return %0
        }
        """,
        """
        memory $a: outside i32[16]
        func @f(%i: i4, %x: i32) -> i32 {
        entry:
          write $a, %i, %x
          %j = add i4 %i, 1
          write $a, %j, 0
          return %x
        }
        """);
  }

  @Test
  void knowsAConditionInsideItsArm() {
    assertRewrites(
        List.of(new NumberValues()),
        """
        func @f(%n: i32) -> i1 {
        entry:
          %0 = slt 0, %n
          branch %0, then, else
        then:
          %1 = slt 0, %n
          return %1
        else:
          return %0
        }
        """,
        """
        func @f(%n: i32) -> i1 {
        entry:
          %0 = slt 0, %n
          branch %0, then, else
        then:
          return 1
        else:
          return 0
        }
        """);
  }

  @Test
  void readsAgainAfterAWriteThatMayCollide() {
    assertKeeps(
        new NumberValues(),
        """
        memory $a: outside i32[16]
        func @f(%i: i4, %j: i4, %c: i1) -> i32 {
        entry:
          %0 = read i32 $a, %i
          branch %c, then, join
        then:
          write $a, %j, 0
          jump join
        join:
          %1 = read i32 $a, %i
          %2 = add i32 %0, %1
          return %2
        }
        """);
  }
}
