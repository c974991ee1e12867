package lidc.ir.opt;

import static lidc.ir.opt.PassAssertions.assertKeeps;
import static lidc.ir.opt.PassAssertions.assertRewrites;

import java.util.List;
import org.junit.jupiter.api.Test;

class UnrollLoopsTest {
  private static final String LOOP =
      """
      func @f(%x: i32) -> i32 {
      entry:
        jump body
      body: loop for line 3
      PRAGMA
        %i = phi i32 [entry: 0], [body: %next]
        %p = phi i32 [entry: %x], [body: %q]
        %q = mul i32 %p, %p
        %next = add i32 %i, 1
        %more = slt %next, 3
        branch %more, body, exit
      exit:
        return %q
      }
      """;
  private static final String UNROLLED =
      """
      func @f(%x: i32) -> i32 {
      entry:
        %q = mul i32 %x, %x
        %q'2 = mul i32 %q, %q
        %q'3 = mul i32 %q'2, %q'2
        return %q'3
      }
      """;

  @Test
  void copiesTheBodyForEachTrip() {
    assertRewrites(List.of(new UnrollLoops(12)), loop(""), UNROLLED);
  }

  @Test
  void keepsALoopOverTheLimit() {
    assertKeeps(new UnrollLoops(11), loop(""));
  }

  @Test
  void obeysPragmasWhateverTheLimit() {
    assertRewrites(List.of(new UnrollLoops(0)), loop("  pragma unroll\n"), UNROLLED);
    assertKeeps(new UnrollLoops(0), loop("  pragma unroll factor=2\n"));
    assertKeeps(new UnrollLoops(100), loop("  pragma unroll off\n"));
  }

  private static String loop(String pragma) {
    return LOOP.replace("PRAGMA\n", pragma);
  }
}
