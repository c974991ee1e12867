package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class SimplifyInstructionsTest {
  @Test
  void makesNarrowAddersOfAnAddress() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        memory $a: outside i32[16]
        func @f(%i: i32, %j: i32) -> i32 {
        entry:
          %0 = sext i64 %i
          %1 = mul i64 %0, 12
          %2 = sext i64 %j
          %3 = mul i64 %2, 4
          %4 = add i64 %1, %3
          %5 = lshr i64 %4, 2
          %6 = trunc i4 %5
          %7 = read i32 $a, %6
          return %7
        }
        """,
        """
        memory $a: outside i32[16]
        func @f(%i: i32, %j: i32) -> i32 {
        entry:
          %0 = trunc i4 %i
          %1 = mul i4 %0, 3
          %2 = trunc i4 %j
          %3 = add i4 %1, %2
          %4 = read i32 $a, %3
          return %4
        }
        """);
  }

  @Test
  void findsTheComparisonUnderANegatedTruthValue() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        func @f(%a: i8, %b: i8) -> i1 {
        entry:
          %0 = zext i32 %a
          %1 = zext i32 %b
          %2 = slt %0, %1
          %3 = zext i32 %2
          %4 = eq %3, 0
          return %4
        }
        """,
        """
        func @f(%a: i8, %b: i8) -> i1 {
        entry:
          %0 = ule %b, %a
          return %0
        }
        """);
  }

  @Test
  void dividesNarrowlyWithASpareBitForOverflowAndZero() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        func @f(%a: i8, %b: i8) -> i32 {
        entry:
          %0 = sext i32 %a
          %1 = sext i32 %b
          %2 = sdiv i32 %0, %1
          return %2
        }
        """,
        """
        func @f(%a: i8, %b: i8) -> i32 {
        entry:
          %0 = sext i9 %a
          %1 = sext i9 %b
          %2 = sdiv i9 %0, %1
          %3 = sext i32 %2
          return %3
        }
        """);
  }

  @Test
  void testsEvennessWithOneBit() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        func @f(%a: i32) -> i1 {
        entry:
          %0 = srem i32 %a, 2
          %1 = ne %0, 0
          return %1
        }
        """,
        """
        func @f(%a: i32) -> i1 {
        entry:
          %0 = trunc i1 %a
          return %0
        }
        """);
  }

  @Test
  void cancelsBitcasts() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        func @f(%a: f32) -> f32 {
        entry:
          %0 = bitcast i32 %a
          %1 = bitcast f32 %0
          return %1
        }
        """,
        """
        func @f(%a: f32) -> f32 {
        entry:
          return %a
        }
        """);
  }

  @Test
  void keepsTheDefinedBitsOfAPartlyUndefinedValue() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        func @f(%a: i32) -> i32 {
        entry:
          %0 = and i32 undef, 240
          %1 = or i32 %0, %a
          return %1
        }
        """,
        """
        func @f(%a: i32) -> i32 {
        entry:
          return %a
        }
        """);
  }

  @Test
  void dropsTheUndefinedSideOfASelect() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        func @f(%c: i1, %a: i32) -> i32 {
        entry:
          %0 = select i32 %c, undef, %a
          return %0
        }
        """,
        """
        func @f(%c: i1, %a: i32) -> i32 {
        entry:
          return %a
        }
        """);
  }

  @Test
  void takesACounterAndAFlagOutOfADiamond() {
    assertRewrites(
        List.of(new SimplifyInstructions()),
        """
        memory $a: outside i32[16]
        func @f(%c: i1, %i: i32) -> i32 {
        entry:
          branch %c, then, else
        then:
          write $a, 0, 1
          %next = add i32 %i, 1
          jump join
        else:
          jump join
        join:
          %k = phi i32 [then: %next], [else: undef]
          %stop = phi i1 [then: 0], [else: 1]
          branch %stop, out, on
        out:
          return 0
        on:
          return %k
        }
        """,
        """
        memory $a: outside i32[16]
        func @f(%c: i1, %i: i32) -> i32 {
        entry:
          %next = add i32 %i, 1
          branch %c, then, else
        then:
          write $a, 0, 1
          jump join
        else:
          jump join
        join:
          branch %c, on, out
        out:
          return 0
        on:
          return %next
        }
        """);
  }

  @Test
  void keepsAPartlyUndefinedPhiWhoseValueDoesNotDominateIt() {
    assertKeeps(
        new SimplifyInstructions(),
        """
        memory $a: outside i32[16]
        func @f(%c: i1) -> i32 {
        entry:
          branch %c, then, join
        then:
          %x = read i32 $a, 0
          jump join
        join:
          %y = phi i32 [then: %x], [entry: undef]
          return %y
        }
        """);
  }

  @Test
  void keepsASelectThatHidesAnOperand() {
    assertKeeps(
        new SimplifyInstructions(),
        """
        func @f(%c: i1, %a: i32) -> i32 {
        entry:
          %0 = select i32 %c, %a, 0
          return %0
        }
        """);
  }

  @Test
  void keepsFloatIdentitiesThatNanOrZeroBreaks() {
    assertKeeps(
        new SimplifyInstructions(),
        """
        func @f(%a: f32) -> i1 {
        entry:
          %0 = fadd f32 %a, 0.0
          %1 = feq %0, %0
          return %1
        }
        """);
  }

  @Test
  void keepsAnOrderingThatWrapAroundCanChange() {
    assertKeeps(
        new SimplifyInstructions(),
        """
        func @f(%a: i32) -> i1 {
        entry:
          %0 = add i32 %a, 1
          %1 = slt %a, %0
          return %1
        }
        """);
  }
}
