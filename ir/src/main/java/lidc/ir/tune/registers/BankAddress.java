package lidc.ir.tune.registers;

import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Partition;
import lidc.ir.depend.Dependences;
import lidc.ir.opt.bits.Range;
import org.apache.commons.math3.util.ArithmeticUtils;

/** Where an access finds its word in a partitioned array, as {@link Partition} lays that out. */
record BankAddress(Sum bank, Sum address) {
  static BankAddress of(Instruction access, Partition partition, Dependences dependences) {
    Sum rest = Sum.addressOf(access, dependences);
    Sum bank = Sum.of(0);
    Sum address = Sum.of(0);
    long banks = 1;
    long words = 1;
    List<Partition.Dimension> dimensions = partition.merged().dimensions();
    for (int i = dimensions.size() - 1; i >= 0; i--) {
      Partition.Dimension dimension = dimensions.get(i);
      Sum.Division outwards =
          i == 0 ? new Sum.Division(Sum.of(0), rest) : rest.divide(dimension.extent());
      Sum.Division dealt = outwards.remainder().divide(dimension.divisor());
      bank = bank.plus(banks, dimension.cyclic() ? dealt.remainder() : dealt.quotient());
      address = address.plus(words, dimension.cyclic() ? dealt.quotient() : dealt.remainder());
      banks *= dimension.banks();
      words *= dimension.extentInBank();
      rest = outwards.quotient();
    }
    return new BankAddress(bank, address);
  }

  /** The banks that it may be, of so many; at least one. */
  List<Integer> among(long banks) {
    Range range = bank.range();
    long stride = bank.terms().values().stream().reduce(0L, ArithmeticUtils::gcd);
    List<Integer> possible =
        IntStream.range(0, (int) banks)
            .filter(
                number ->
                    range.contains(Range.of(number))
                        && (stride == 0 || (number - bank.constant()) % stride == 0))
            .boxed()
            .toList();
    return possible.isEmpty() ? List.of((int) banks - 1) : possible;
  }
}
