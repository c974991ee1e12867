package lidc.ir.calls;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.PromoteVariables;
import lidc.ir.pointer.Transfers;
import lidc.ir.source.Diagnostics;
import org.jspecify.annotations.Nullable;

/**
 * Copies functions as calls of them turn up, and points those calls at the copies. A function has
 * one version for each choice of functions that it is passed by name, and an allocator has one for
 * each call, so that the analyses need not tell calls apart. Copies have their variables promoted,
 * and a variadic one takes a pointer to its extra arguments.
 */
final class Linker {
  private static final int MOST_VERSIONS = 32;
  private static final int MOST_WRAPPERS = 3;
  private static final Set<String> LONG_JUMPS =
      Set.of("setjmp", "_setjmp", "sigsetjmp", "longjmp", "_longjmp", "siglongjmp");

  /**
   * What sets one copy of a function apart.
   *
   * @param callbacks the addresses of functions among the arguments, by position
   * @param site the one call of this version, if it is an allocator's
   */
  private record Version(
      Function source, Map<Integer, Value> callbacks, @Nullable Instruction site) {}

  private final Diagnostics diagnostics;
  private final Function top;
  private final Map<Version, Function> copies = new LinkedHashMap<>();
  private final Map<Function, Integer> versionCounts = new LinkedHashMap<>();
  private final Map<Function, Boolean> allocators = new HashMap<>();
  private final Deque<Version> unfilled = new ArrayDeque<>();
  private final List<CallGraph.Site> indirect = new ArrayList<>();
  private final List<Allocation> allocations = new ArrayList<>();

  Linker(Function source, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    if (source.has(Function.Trait.VARIADIC)) {
      throw diagnostics.fatal(
          source.location(),
          "the top function cannot take '...', since each argument needs a port; pass an array");
    }
    top = copyOf(new Version(source, Map.of(), null));
  }

  static boolean isLongJump(Instruction instruction) {
    return CallGraph.callsDeclared(instruction, LONG_JUMPS);
  }

  /** Whether a call passes what a function takes, and expects what it gives. */
  static boolean fits(Instruction call, List<Value> arguments, Function callee) {
    List<Type> expected = callee.parameters().stream().map(Parameter::type).toList();
    int compared = callee.has(Function.Trait.VARIADIC) ? expected.size() : arguments.size();
    return arguments.stream().limit(compared).map(Value::type).toList().equals(expected)
        && (call.userCount() == 0 || call.type().equals(callee.returnType()));
  }

  Function top() {
    return top;
  }

  Set<Function> sources() {
    return versionCounts.keySet();
  }

  List<Function> copies() {
    return List.copyOf(copies.values());
  }

  List<Allocation> allocations() {
    return allocations;
  }

  /** Fills all copies that have been asked for, and gives the indirect calls in them. */
  List<CallGraph.Site> complete() {
    indirect.clear();
    while (!unfilled.isEmpty()) {
      fill(unfilled.remove());
    }
    return List.copyOf(indirect);
  }

  /** Takes over a direct call of one of the program's functions, whose signature it fits. */
  void link(Function caller, Instruction call) {
    Function callee = call.callee();
    if (callee.isDefined()) {
      call.setOperand(0, new Address(copyOf(versionFor(call))));
      if (callee.has(Function.Trait.VARIADIC)) {
        ExtraArguments.pack(caller, call, callee.parameters().size());
      }
    } else if (Allocation.concerns(call)) {
      Allocation.take(caller, call, diagnostics).ifPresent(allocations::add);
    } else if (Transfers.isTransfer(call)) {
      call.replaceUsesWith(call.operand(1));
    } else if (isLongJump(call)) {
      diagnostics.error(
          call.location(),
          "'" + callee.name() + "' cannot become hardware; return an error code, or call 'exit'");
    }
  }

  private Version versionFor(Instruction call) {
    Function callee = call.callee();
    if (versionCounts.getOrDefault(callee, 0) >= MOST_VERSIONS) {
      return new Version(callee, Map.of(), null);
    }
    var callbacks = new HashMap<Integer, Value>();
    for (int i = 0; i < callee.parameters().size(); i++) {
      if (call.operand(i + 1) instanceof Address address && address.symbol() instanceof Function) {
        callbacks.put(i, address);
      }
    }
    boolean allocates =
        allocators.computeIfAbsent(callee, function -> isAllocator(function, MOST_WRAPPERS));
    return new Version(callee, callbacks, allocates ? call : null);
  }

  /** Whether a function takes from the heap, itself or through wrappers that return pointers. */
  private static boolean isAllocator(Function function, int wrappers) {
    List<Instruction> instructions = function.instructions();
    return instructions.stream().anyMatch(Allocation::takesFromHeap)
        || (wrappers > 0
            && instructions.stream()
                .map(CallGraph::target)
                .filter(Objects::nonNull)
                .distinct()
                .anyMatch(
                    callee ->
                        callee.returnType().isPointer() && isAllocator(callee, wrappers - 1)));
  }

  private Function copyOf(Version version) {
    return copies.computeIfAbsent(
        version,
        unused -> {
          versionCounts.merge(version.source(), 1, Integer::sum);
          unfilled.add(version);
          return Copies.heading(version.source(), version.source().parameters().size());
        });
  }

  private void fill(Version version) {
    Function copy = copyOf(version);
    var arguments = new ArrayList<Value>(copy.parameters());
    version.callbacks().forEach(arguments::set);
    Copies.body(version.source(), arguments, copy);
    if (version.source().has(Function.Trait.VARIADIC)) {
      ExtraArguments.receive(copy);
    }
    new PromoteVariables().run(copy);
    for (Instruction instruction : copy.instructions()) {
      Function callee = CallGraph.target(instruction);
      if (instruction.opcode() == Opcode.ALLOCATE) {
        Allocation.take(copy, instruction, diagnostics).ifPresent(allocations::add);
      } else if (callee != null
          && (!callee.isDefined() || fits(instruction, CallGraph.arguments(instruction), callee))) {
        link(copy, instruction);
      } else if (instruction.opcode() == Opcode.CALL) {
        indirect.add(new CallGraph.Site(copy, instruction));
      }
    }
  }
}
