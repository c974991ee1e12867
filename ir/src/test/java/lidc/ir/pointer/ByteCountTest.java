package lidc.ir.pointer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.Evaluator;
import lidc.ir.source.Location;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ByteCountTest {
  private static final long[] CONSTANTS = {-24, -5, -1, 0, 1, 2, 3, 4, 6, 8, 12, 40};

  @Property(tries = 400, seed = "3")
  void theStrideHoldsAndEachUnitDividesDownwards(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    var function = new Function("f", Type.I64, Location.NONE);
    List<Parameter> inputs =
        Stream.of("x", "y")
            .map(
                name ->
                    function.addParameter(
                        name, Type.I64, Shape.scalar(Type.I64, true), Location.NONE))
            .toList();
    Builder builder = Builder.atEnd(function.addBlock("entry"), Location.NONE);
    Value bytes = expression(3, inputs, builder, random);
    ByteCount count = ByteCount.of(bytes);
    List<Long> units =
        LongStream.rangeClosed(1, 48).filter(count.stride()::isFixedIn).boxed().toList();
    builder.ret(
        Stream.concat(Stream.of(bytes), units.stream().map(unit -> count.in(unit, builder)))
            .toList());

    List<Long> results =
        Evaluator.run(function, 10_000, random.nextInt(-6, 7), random.nextInt(-6, 7))
            .orElseThrow()
            .results();
    long value = results.get(0);
    for (int i = 0; i < units.size(); i++) {
      assertThat(count.stride().remainder(units.get(i)))
          .isEqualTo(Math.floorMod(value, units.get(i)));
      assertThat(ByteCount.TYPE.signed(results.get(i + 1)))
          .isEqualTo(ByteCount.constant(Math.floorDiv(value, units.get(i))).signed());
    }
  }

  @Property(tries = 400, seed = "4")
  void stridesOverlapExactlyIfSomeOfTheirRunsShareAByte(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    var a = new Stride(random.nextInt(4) * 6L, random.nextInt(20));
    var b = new Stride(random.nextInt(4) * 8L, random.nextInt(20));
    int sizeA = 1 + random.nextInt(4);
    int sizeB = 1 + random.nextInt(4);
    assertThat(a.overlaps(sizeA, b, sizeB))
        .isEqualTo(!Collections.disjoint(bytes(a, sizeA), bytes(b, sizeB)));
  }

  private static Set<Long> bytes(Stride stride, int size) {
    return LongStream.rangeClosed(-30, 30)
        .map(k -> stride.residue() + k * stride.modulus())
        .flatMap(start -> LongStream.range(start, start + size))
        .boxed()
        .collect(Collectors.toSet());
  }

  private static Value expression(
      int depth, List<Parameter> inputs, Builder builder, SplittableRandom random) {
    if (depth == 0) {
      return random.nextBoolean()
          ? inputs.get(random.nextInt(2))
          : new Constant(Type.I64, CONSTANTS[random.nextInt(CONSTANTS.length)]);
    }
    Opcode opcode = List.of(Opcode.ADD, Opcode.SUB, Opcode.MUL, Opcode.SHL).get(random.nextInt(4));
    Value left = expression(depth - 1, inputs, builder, random);
    return opcode == Opcode.SHL
        ? builder.binary(opcode, left, random.nextInt(4))
        : builder.binary(opcode, left, expression(random.nextInt(depth), inputs, builder, random));
  }
}
