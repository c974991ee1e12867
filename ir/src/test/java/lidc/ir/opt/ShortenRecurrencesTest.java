package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class ShortenRecurrencesTest {
  @Test
  void addsTheCarriedValueLast() {
    assertRewrites(
        List.of(new ShortenRecurrences()),
        """
        func @f(%x: i32) -> i32 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %s = phi i32 [entry: 0], [head: %u]
          %t = add i32 %s, %x
          %u = sub i32 %t, %i
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return %u
        }
        """,
        """
        func @f(%x: i32) -> i32 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %s = phi i32 [entry: 0], [head: %u]
          %0 = sub i32 %x, %i
          %u = add i32 %s, %0
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return %u
        }
        """);
  }

  @Test
  void choosesTheAmountRatherThanTheSum() {
    assertRewrites(
        List.of(new ShortenRecurrences()),
        """
        func @f(%c: i1) -> i32 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %s = phi i32 [entry: 0], [head: %u]
          %t = add i32 %s, %i
          %u = select i32 %c, %t, %s
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return %u
        }
        """,
        """
        func @f(%c: i1) -> i32 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %s = phi i32 [entry: 0], [head: %u]
          %0 = select i32 %c, %i, 0
          %u = add i32 %s, %0
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return %u
        }
        """);
  }

  @Test
  void takesTheCarriedValueOutOfADiamond() {
    assertRewrites(
        List.of(new ShortenRecurrences()),
        """
        memory $a: outside i32[16]
        func @f(%c: i1) -> i32 {
        entry:
          jump head
        head:
          %s = phi i32 [entry: 0], [join: %u]
          branch %c, then, else
        then:
          %x = read i32 $a, 0
          %t = add i32 %s, %x
          jump join
        else:
          jump join
        join:
          %u = phi i32 [then: %t], [else: %s]
          branch %c, head, exit
        exit:
          return %u
        }
        """,
        """
        memory $a: outside i32[16]
        func @f(%c: i1) -> i32 {
        entry:
          jump head
        head:
          %s = phi i32 [entry: 0], [join: %u]
          branch %c, then, else
        then:
          %x = read i32 $a, 0
          jump join
        else:
          jump join
        join:
          %0 = phi i32 [then: %x], [else: 0]
          %u = add i32 %s, %0
          branch %c, head, exit
        exit:
          return %u
        }
        """);
  }

  @Test
  void keepsAChoiceThatTheCarriedValueDecides() {
    assertKeeps(
        new ShortenRecurrences(),
        """
        func @f() -> i32 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %s = phi i32 [entry: 0], [head: %u]
          %c = slt %s, 50
          %t = add i32 %s, %i
          %u = select i32 %c, %t, %s
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return %u
        }
        """);
  }

  @Test
  void doesNotReassociateFloats() {
    assertKeeps(
        new ShortenRecurrences(),
        """
        func @f(%x: f32) -> f32 {
        entry:
          jump head
        head: loop for line 1
          %i = phi i32 [entry: 0], [head: %next]
          %s = phi f32 [entry: 0.0], [head: %u]
          %t = fadd f32 %s, %x
          %u = fadd f32 %t, %x
          %next = add i32 %i, 1
          %more = slt %next, 100
          branch %more, head, exit
        exit:
          return %u
        }
        """);
  }
}
