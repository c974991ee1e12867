package lidc.ir.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Copies a top function with all that it calls, each instruction once for each chain of calls that
 * leads to it. A call that stays, of a function without a body, ends its block.
 */
final class Inliner {
  static final int MOST_INSTRUCTIONS = 500_000;

  /**
   * The copy, which has no parameters yet and at most one return.
   *
   * @param parameters for each parameter of {@code top}, an external object: what a pointer points
   *     to, or where any other value is loaded from
   * @param functions the top function and all that were inlined
   */
  record Result(Function top, Function body, List<Variable> parameters, Set<Function> functions) {}

  /** A call to copy: control comes from the end of {@code from}, and goes on in {@code resume}. */
  private record Call(
      Function callee,
      List<Value> arguments,
      Block from,
      Block resume,
      @Nullable Instruction result,
      Location location,
      @Nullable Call caller) {
    boolean isWithin(Function function) {
      Call call = this;
      while (call != null && !call.callee.equals(function)) {
        call = call.caller;
      }
      return call != null;
    }
  }

  private final Function body;
  private final Refusals refusals;
  private final Deque<Call> calls = new ArrayDeque<>();
  private final Set<Function> functions = new LinkedHashSet<>();
  private int size;

  private Inliner(Function top, Refusals refusals) {
    this.body = new Function(top.name(), Type.VOID, top.location());
    this.refusals = refusals;
  }

  static Result inline(Function top, Refusals refusals) {
    var inliner = new Inliner(top, refusals);
    Function body = inliner.body;
    Block entry = body.addBlock("entry");
    var objects = new ArrayList<Variable>();
    var arguments = new ArrayList<Value>();
    for (Parameter parameter : top.parameters()) {
      var object =
          new Variable(
              parameter.name(), Variable.Storage.EXTERNAL, parameter.shape(), parameter.location());
      objects.add(object);
      var address = new Address(object);
      arguments.add(
          parameter.type().isPointer()
              ? address
              : Builder.atEnd(entry, parameter.location()).load(parameter.type(), address));
    }
    Call call = inliner.request(top, arguments, entry, top.location(), null);
    Builder.atEnd(call.resume(), top.location())
        .ret(call.result() == null ? List.of() : List.of(call.result()));
    while (!inliner.calls.isEmpty()) {
      inliner.new Copy(inliner.calls.pop()).make();
    }
    return new Result(top, body, objects, inliner.functions);
  }

  private Call request(
      Function callee,
      List<Value> arguments,
      Block from,
      Location location,
      @Nullable Call caller) {
    Block resume = body.addBlock(callee.name() + ".end");
    Type type = callee.returnType();
    Instruction result = type.isVoid() ? null : Builder.atEnd(resume, location).phi(type);
    var call = new Call(callee, arguments, from, resume, result, location, caller);
    calls.add(call);
    return call;
  }

  /** One copy of one function. */
  private final class Copy {
    private final Call call;
    private final Map<Value, Value> values = new HashMap<>();
    private final Map<Block, Block> starts = new HashMap<>();
    private final Map<Block, Block> ends = new HashMap<>();
    private final List<Instruction> phis = new ArrayList<>();

    Copy(Call call) {
      this.call = call;
    }

    void make() {
      Function callee = call.callee();
      functions.add(callee);
      for (int i = 0; i < callee.parameters().size(); i++) {
        values.put(callee.parameters().get(i), call.arguments().get(i));
      }
      for (Variable local : callee.locals()) {
        values.put(
            new Address(local),
            new Address(body.addLocal(local.name(), local.shape(), local.location())));
      }
      List<Block> blocks = BlockOrder.reversePostOrder(callee);
      for (Block block : blocks) {
        Block start = body.addBlock(block.name());
        start.setLoop(block.loop());
        starts.put(block, start);
      }
      Builder.atEnd(call.from(), call.location()).jump(startOf(callee.entry()));
      blocks.forEach(this::copyBlock);
      phis.forEach(this::fillPhi);
    }

    private void copyBlock(Block block) {
      Block current = startOf(block);
      for (Instruction instruction : block.instructions()) {
        if (++size > MOST_INSTRUCTIONS) {
          throw refusals.tooMuchCode(call.callee(), call.location());
        }
        switch (instruction.opcode()) {
          case CALL -> current = copyCall(instruction, current);
          case RETURN -> copyReturn(instruction, current);
          default -> copyPlain(instruction, current);
        }
      }
      ends.put(block, current);
    }

    private void copyPlain(Instruction instruction, Block block) {
      Instruction copy = instruction.blankCopy();
      values.put(instruction, copy);
      block.append(copy);
      if (instruction.opcode() == Opcode.PHI) {
        phis.add(instruction);
      } else {
        instruction.operands().forEach(operand -> copy.addOperand(valueOf(operand)));
        instruction.blocks().forEach(target -> copy.addTarget(startOf(target)));
      }
    }

    private void fillPhi(Instruction phi) {
      var copy = (Instruction) valueOf(phi);
      for (int i = 0; i < phi.blocks().size(); i++) {
        Block from = ends.get(phi.blocks().get(i));
        if (from != null) {
          copy.addIncoming(from, valueOf(phi.operand(i)));
        }
      }
    }

    private void copyReturn(Instruction end, Block block) {
      Instruction result = call.result();
      if (result != null) {
        result.addIncoming(
            block,
            end.operands().isEmpty() ? new Undefined(result.type()) : valueOf(end.operand(0)));
      }
      Builder.atEnd(block, end.location()).jump(call.resume());
    }

    /** Gives the block in which the code after the call goes. */
    private Block copyCall(Instruction site, Block block) {
      if (!(site.operand(0) instanceof Address address
          && address.symbol() instanceof Function callee)) {
        refusals.indirectCall(site);
      } else if (!callee.isDefined()) {
        copyPlain(site, block);
        Block resume = body.addBlock(callee.name() + ".end");
        Builder.atEnd(block, site.location()).jump(resume);
        return resume;
      } else if (call.isWithin(callee)) {
        refusals.recursion(site, callee);
      } else if (!matches(site, callee)) {
        refusals.mismatchedCall(site, callee);
      } else {
        List<Value> arguments = site.operands().stream().skip(1).map(this::valueOf).toList();
        Call inner = request(callee, arguments, block, site.location(), call);
        Instruction result = inner.result();
        if (result != null) {
          values.put(site, result);
        }
        return inner.resume();
      }
      values.put(site, new Undefined(site.type()));
      return block;
    }

    private Value valueOf(Value value) {
      return values.getOrDefault(value, value);
    }

    private Block startOf(Block block) {
      return requireNonNull(starts.get(block));
    }
  }

  /** A call through a declaration without a prototype may pass anything. */
  private static boolean matches(Instruction site, Function callee) {
    List<Type> expected = callee.parameters().stream().map(Parameter::type).toList();
    List<Type> given =
        site.operands().stream().skip(1).limit(expected.size()).map(Value::type).toList();
    return given.equals(expected)
        && (site.userCount() == 0 || site.type().equals(callee.returnType()));
  }
}
