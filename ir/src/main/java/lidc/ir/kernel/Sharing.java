package lidc.ir.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.flow.BlockOrder;
import lidc.ir.source.Pragma;

/**
 * Chooses the functions that become one circuit for all their calls. Such calls take turns, and
 * each costs a few cycles, so only a large function is shared, and only if that saves much. Any
 * other adds a bounded amount for each call in the source, so area grows with the source, not the
 * call tree.
 */
final class Sharing {
  /** Sizes count adders, roughly. */
  private static final long LEAST_SIZE = 150;

  private static final long LEAST_SAVING = 1000;

  private final Map<Function, Integer> sites = new HashMap<>();
  private final Map<Function, Long> sizes = new HashMap<>();
  private final Set<Function> shared = new LinkedHashSet<>();

  private Sharing() {}

  /** The shared functions, callees first. The calls must be direct, and none recursive. */
  static Set<Function> choose(Function top) {
    var sharing = new Sharing();
    List<Function> calleesFirst = sharing.calleesFirst(top);
    calleesFirst.subList(0, calleesFirst.size() - 1).forEach(sharing::decide);
    return sharing.shared;
  }

  private List<Function> calleesFirst(Function top) {
    var order = new ArrayList<Function>();
    var path = new ArrayDeque<Map.Entry<Function, Iterator<Function>>>();
    sites.put(top, 1);
    path.push(Map.entry(top, callees(top)));
    while (!path.isEmpty()) {
      Iterator<Function> rest = path.element().getValue();
      if (!rest.hasNext()) {
        order.add(path.pop().getKey());
        continue;
      }
      Function callee = rest.next();
      if (sites.merge(callee, 1, Integer::sum) == 1) {
        path.push(Map.entry(callee, callees(callee)));
      }
    }
    return order;
  }

  private static Iterator<Function> callees(Function function) {
    return BlockOrder.instructions(function).stream()
        .filter(Sharing::isDirectCall)
        .map(Instruction::callee)
        .filter(Function::isDefined)
        .iterator();
  }

  private static boolean isDirectCall(Instruction instruction) {
    return instruction.opcode() == Opcode.CALL
        && instruction.operand(0) instanceof Address address
        && address.symbol() instanceof Function;
  }

  private void decide(Function function) {
    long size =
        Math.min(
            Integer.MAX_VALUE,
            BlockOrder.instructions(function).stream().mapToLong(this::size).sum());
    // A library function is a pipeline, which taking turns would leave nearly empty.
    boolean pays =
        !function.has(Function.Trait.LIBRARY)
            && size >= LEAST_SIZE
            && size * (sites.getOrDefault(function, 1) - 1) >= LEAST_SAVING;
    Optional<Pragma> wish =
        function.allPragmas().stream().filter(pragma -> pragma.name().equals("inline")).findFirst();
    if (wish.map(pragma -> pragma.options().containsKey("off")).orElse(pays)) {
      shared.add(function);
    } else {
      sizes.put(function, size);
    }
  }

  private long size(Instruction instruction) {
    Opcode opcode = instruction.opcode();
    boolean byConstant = instruction.operands().stream().anyMatch(Constant.class::isInstance);
    if (isDirectCall(instruction)) {
      return sizes.getOrDefault(instruction.callee(), 5L);
    }
    return switch (opcode) {
      case LOAD, STORE -> instruction.operand(0) instanceof Address ? 0 : 3;
      case TRUNC, ZEXT, SEXT, BITCAST, JUMP, RETURN -> 0;
      case MUL -> byConstant ? 1 : 4;
      case SDIV, UDIV, SREM, UREM -> byConstant ? 4 : 40;
      case FDIV, FSQRT -> 40;
      case BRANCH -> 3;
      default -> opcode.isFloatOperation() ? 10 : 1;
    };
  }
}
