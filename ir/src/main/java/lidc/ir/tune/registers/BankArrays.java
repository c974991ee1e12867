package lidc.ir.tune.registers;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Partition;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Splits an inner array whose port limits a loop, if the accesses of an iteration then fall into
 * different banks. A tiny array becomes registers.
 */
public final class BankArrays implements TuningPass {
  private static final List<Long> FACTORS = List.of(2L, 3L, 4L, 8L, 16L);
  private static final long MOST_BANKS = 64;

  /** The most registers among which an index may choose at run time. */
  private static final long MOST_SELECTED = 8;

  /** Up to this size, an array with constant indices becomes registers even outside loops. */
  private static final long TINY = 16;

  private static final int MOST_ACCESSES = 256;

  /** A bank's ports; and a test, an access and a merge for each bank that an access may need. */
  private static final long COST_OF_BANK = 2;

  private static final long COST_OF_CHOICE = 3;

  @Override
  public String name() {
    return "bank-arrays";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    Region body = Regions.of(function);
    Map<Memory, List<Instruction>> arrays = Accesses.byMemory(body, List.of());
    tuning.kernel().functions().stream()
        .filter(other -> !other.equals(function))
        .flatMap(other -> other.instructions().stream())
        .filter(Accesses::isAccess)
        .forEach(access -> arrays.remove(access.memory()));
    arrays
        .entrySet()
        .removeIf(
            array ->
                array.getKey().kind() != Memory.Kind.INSIDE
                    || array.getKey().partition().isSplit()
                    || array.getValue().size() > MOST_ACCESSES
                    || !array.getValue().stream().allMatch(Accesses::isPlain));
    if (arrays.isEmpty() || !new Choice(function, body, tuning).split(arrays)) {
      return false;
    }
    tuning.noteAccesses();
    new PromoteWords().run(function, tuning);
    return true;
  }

  /** One way to split an array, and the cycles that an iteration of each loop then needs for it. */
  private record Option(Partition partition, Map<Region, Long> intervals, long cost) {}

  private static final class Choice {
    private final Function function;
    private final Tuning tuning;
    private final Dependences dependences;
    private final Edits edits;

    /** The innermost loops that run, by their bodies. */
    private final Map<Region, Region.Loop> loops = new HashMap<>();

    Choice(Function function, Region body, Tuning tuning) {
      this.function = function;
      this.tuning = tuning;
      dependences = new Dependences(function, body);
      edits = new Edits(function, body);
      dependences.places().loops().stream()
          .filter(
              loop ->
                  PortLoad.isInnermost(loop.body())
                      && PortLoad.trips(loop, tuning, dependences) > 0)
          .forEach(loop -> loops.put(loop.body(), loop));
    }

    boolean split(Map<Memory, List<Instruction>> arrays) {
      var options = new LinkedHashMap<Memory, List<Option>>();
      arrays.forEach((memory, accesses) -> options.put(memory, options(memory, accesses)));
      // No array need be faster than the slowest can become.
      var floors = new HashMap<Region, Long>();
      options
          .values()
          .forEach(
              all ->
                  all.get(0)
                      .intervals()
                      .keySet()
                      .forEach(
                          body -> {
                            floors.computeIfAbsent(
                                body,
                                unused ->
                                    new PortLoad(requireNonNull(loops.get(body)), tuning)
                                        .interval(memory -> !arrays.containsKey(memory)));
                            floors.merge(
                                body,
                                all.stream()
                                    .mapToLong(option -> option.intervals().getOrDefault(body, 1L))
                                    .min()
                                    .orElseThrow(),
                                Math::max);
                          }));
      var banking = new Banking(dependences, edits);
      arrays.forEach(
          (memory, accesses) ->
              choose(accesses, requireNonNull(options.get(memory)), floors)
                  .ifPresent(
                      partition -> {
                        List<Memory> banks = Banking.split(memory, partition, tuning);
                        accesses.forEach(access -> banking.rewrite(access, partition, banks));
                      }));
      return banking.finish(function);
    }

    private Optional<Partition> choose(
        List<Instruction> accesses, List<Option> options, Map<Region, Long> floors) {
      Memory memory = accesses.get(0).memory();
      Wishes.Wish wish =
          Accesses.wish(Mechanism.BANK, accesses, dependences.places(), function, tuning);
      Option best =
          isTiny(accesses)
              ? options.get(options.size() - 1)
              : Collections.min(
                  options,
                  Comparator.<Option>comparingLong(
                          option -> cycles(option, wish.isForced() ? Map.of() : floors))
                      .thenComparingLong(Option::cost));
      Partition partition = best.partition();
      if (!partition.isSplit()) {
        tuning
            .wishes()
            .refuse(
                wish,
                "no split of '"
                    + memory.name()
                    + "' is known to part the accesses of an iteration");
        return Optional.empty();
      }
      String remark =
          "'"
              + memory.name()
              + "' is split into "
              + (partition.bankDepth() == 1
                  ? "registers"
                  : partition.banks() + " banks, each with its own ports");
      return tuning.grant(wish, best.cost(), memory.location(), remark)
          ? Optional.of(partition)
          : Optional.empty();
    }

    private static boolean isTiny(List<Instruction> accesses) {
      return accesses.get(0).memory().depth() <= TINY
          && accesses.stream().allMatch(access -> access.operand(0) instanceof Constant);
    }

    private long cycles(Option option, Map<Region, Long> floors) {
      return option.intervals().entrySet().stream()
          .mapToLong(
              loop ->
                  Math.max(loop.getValue(), floors.getOrDefault(loop.getKey(), 1L))
                      * (long)
                          Math.ceil(
                              PortLoad.trips(
                                  requireNonNull(loops.get(loop.getKey())), tuning, dependences)))
          .sum();
    }

    /** The array in one piece comes first, and as registers last. */
    private List<Option> options(Memory memory, List<Instruction> accesses) {
      Option whole = option(memory.partition(), accesses).orElseThrow();
      if (!isTiny(accesses)
          && whole.intervals().values().stream().allMatch(interval -> interval == 1)) {
        return List.of(whole);
      }
      var partitions = new LinkedHashSet<Partition>();
      List<Partition.Dimension> dimensions = memory.partition().dimensions();
      for (int i = 0; i < dimensions.size(); i++) {
        long extent = dimensions.get(i).extent();
        partitions.add(memory.partition().with(i, dimensions.get(i).complete()));
        for (long factor : FACTORS.stream().filter(factor -> factor < extent).toList()) {
          partitions.add(memory.partition().with(i, new Partition.Dimension(extent, true, factor)));
          partitions.add(
              memory
                  .partition()
                  .with(i, new Partition.Dimension(extent, false, (extent + factor - 1) / factor)));
        }
      }
      var registers = new Partition(List.of(Partition.Dimension.whole(memory.depth()).complete()));
      return Stream.concat(
              Stream.of(whole),
              Stream.concat(
                      partitions.stream().filter(partition -> partition.bankDepth() > 1),
                      Stream.of(registers))
                  .map(partition -> PartitionArrays.layoutOf(memory, partition))
                  .filter(partition -> partition.banks() <= MOST_BANKS)
                  .flatMap(partition -> option(partition, accesses).stream()))
          .toList();
    }

    /** Nothing if a bank would be chosen at run time where that is slow or large. */
    private Optional<Option> option(Partition partition, List<Instruction> accesses) {
      boolean isRegisters = partition.isSplit() && partition.bankDepth() == 1;
      var intervals = new HashMap<Region, Long>();
      long cost = partition.isSplit() ? partition.banks() * (isRegisters ? 1 : COST_OF_BANK) : 0;
      for (List<Instruction> together :
          accesses.stream().collect(Collectors.groupingBy(this::loopBodyOf)).values()) {
        Optional<Region> body = loopBodyOf(together.get(0));
        boolean isMixed =
            body.isPresent() && together.stream().map(Instruction::opcode).distinct().count() > 1;
        var load = new HashMap<List<Object>, Long>();
        for (Instruction access : together) {
          List<Integer> banks =
              partition.isSplit()
                  ? BankAddress.of(access, partition, dependences).among(partition.banks())
                  : List.of(0);
          if (banks.size() > 1 && (isRegisters ? banks.size() > MOST_SELECTED : isMixed)) {
            return Optional.empty();
          }
          cost += (banks.size() - 1) * COST_OF_CHOICE;
          banks.forEach(bank -> load.merge(List.of(bank, access.opcode()), 1L, Long::sum));
        }
        body.filter(loops::containsKey)
            .ifPresent(
                loop -> intervals.put(loop, isRegisters ? 1L : Collections.max(load.values())));
      }
      return Optional.of(new Option(partition, intervals, cost));
    }

    private Optional<Region> loopBodyOf(Instruction access) {
      return dependences.places().of(access).loops().stream()
          .reduce((outer, inner) -> inner)
          .map(Region.Loop::body);
    }
  }
}
