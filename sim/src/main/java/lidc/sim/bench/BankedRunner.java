package lidc.sim.bench;

import java.util.Arrays;
import java.util.List;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Partition;
import lidc.ir.cdfg.Signature;
import lidc.sim.call.KernelRunner;

/** Gives whole arrays to a runner whose ports are their banks. */
final class BankedRunner implements KernelRunner {
  private final KernelRunner runner;
  private final List<Signature.Array> ports;
  private final List<Memory> wholes;

  private BankedRunner(KernelRunner runner, Signature signature) {
    this.runner = runner;
    ports = signature.arrays();
    wholes = signature.withWholeArrays().arrays().stream().map(Signature.Array::memory).toList();
  }

  /** A runner for {@link Signature#withWholeArrays}. */
  static KernelRunner of(KernelRunner runner, Signature signature) {
    return signature.arrays().stream().allMatch(array -> array.bank() == null)
        ? runner
        : new BankedRunner(runner, signature);
  }

  @Override
  public Outcome call(long[] inputs, long[][] arrays) {
    long[][] banks = new long[ports.size()][];
    Arrays.setAll(
        banks,
        port ->
            ports.get(port).bank() == null
                ? arrays[wholes.indexOf(ports.get(port).memory())]
                : new long[(int) ports.get(port).memory().depth()]);
    copy(arrays, banks, true);
    Outcome outcome = runner.call(inputs, banks);
    copy(arrays, banks, false);
    return outcome;
  }

  private void copy(long[][] arrays, long[][] banks, boolean toBanks) {
    for (int first = 0; first < ports.size(); first++) {
      Signature.Bank bank = ports.get(first).bank();
      if (bank != null && bank.number() == 0) {
        Partition partition = bank.whole().partition();
        long[] words = arrays[wholes.indexOf(bank.whole())];
        for (int element = 0; element < words.length; element++) {
          long[] home = banks[first + partition.bankOf(element)];
          int address = partition.addressOf(element);
          if (toBanks) {
            home[address] = words[element];
          } else {
            words[element] = home[address];
          }
        }
      }
    }
  }
}
