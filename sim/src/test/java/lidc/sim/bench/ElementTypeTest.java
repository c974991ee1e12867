package lidc.sim.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import org.junit.jupiter.api.Test;

class ElementTypeTest {
  private static final ElementType PADDED =
      ElementType.ofAggregate(
          new Shape(
              Shape.Form.SINGLE,
              Type.VOID,
              false,
              12,
              1,
              List.of(
                  new Shape.Member("bits", 2, Shape.scalar(Type.integer(3), true)),
                  new Shape.Member("x", 64, Shape.scalar(Type.F32, true)))));

  @Test
  void paddingAndThePayloadOfANaNDoNotCount() {
    assertThat(
            PADDED.difference(
                new long[] {0b00100, 0x7fc00000}, new long[] {~0b11000, 0x7fc00001}, 0))
        .isEmpty();
  }

  @Test
  void aDifferenceNamesItsMember() {
    long[] words = PADDED.pack(new long[] {1, 0, 7, 0});
    ElementType.Field field = PADDED.difference(words, new long[4], 1).orElseThrow();
    assertThat(field.path()).isEqualTo(".bits");
    assertThat(PADDED.format(words, 1, field)).isEqualTo("-1");
  }
}
