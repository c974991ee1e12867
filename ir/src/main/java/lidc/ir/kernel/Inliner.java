package lidc.ir.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Copies a top function with all that it calls, each instruction once for each chain of calls that
 * leads to it. A shared function is copied once, and takes and gives pointers as integers. A call
 * that stays, of such a copy or of a function without a body, ends its block.
 */
final class Inliner {
  static final int MOST_INSTRUCTIONS = 500_000;

  /**
   * The copies, each with one return. The body has no parameters yet.
   *
   * @param shared callees first
   * @param parameters for each parameter of {@code top}, an external object: what a pointer points
   *     to, or where any other value is loaded from
   * @param functions the top function and all that were copied
   */
  record Result(
      Function top,
      Function body,
      List<Function> shared,
      List<Variable> parameters,
      Set<Function> functions) {
    List<Function> bodies() {
      return Stream.concat(shared.stream(), Stream.of(body)).toList();
    }
  }

  /** A call to copy: control comes from the end of {@code from}, and goes on in {@code resume}. */
  private record Call(
      Function into,
      Function callee,
      List<Value> arguments,
      Block from,
      Block resume,
      @Nullable Instruction result,
      Location location) {}

  private final Refusals refusals;
  private final Map<Function, Function> shared = new LinkedHashMap<>();
  private final Deque<Call> calls = new ArrayDeque<>();
  private final Set<Function> functions = new LinkedHashSet<>();
  private int size;

  private Inliner(Refusals refusals) {
    this.refusals = refusals;
  }

  /** All calls must be direct, and none recursive. */
  static Result inline(Function top, Refusals refusals) {
    var inliner = new Inliner(refusals);
    Sharing.choose(top).forEach(inliner::share);
    var body = new Function(top.name(), Type.VOID, top.location());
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
    inliner.fill(body, top, arguments, top.returnType());
    return new Result(top, body, List.copyOf(inliner.shared.values()), objects, inliner.functions);
  }

  private void share(Function function) {
    var copy = new Function(function.name(), passed(function.returnType()), function.location());
    Builder entry = Builder.atEnd(copy.addBlock("entry"), function.location());
    var arguments = new ArrayList<Value>();
    for (Parameter parameter : function.parameters()) {
      Type type = passed(parameter.type());
      arguments.add(
          Words.cast(
              copy.addParameter(
                  parameter.name(), type, Shape.scalar(type, false), parameter.location()),
              parameter.type(),
              entry));
    }
    fill(copy, function, arguments, copy.returnType());
    shared.put(function, copy);
  }

  private static Type passed(Type type) {
    return type.isPointer() ? Type.I64 : type;
  }

  private void fill(Function body, Function source, List<Value> arguments, Type resultType) {
    Call call = request(body, source, arguments, body.entry(), source.location());
    Builder end = Builder.atEnd(call.resume(), source.location());
    end.ret(
        call.result() == null ? List.of() : List.of(Words.cast(call.result(), resultType, end)));
    while (!calls.isEmpty()) {
      new Copy(calls.pop()).make();
    }
  }

  private Call request(
      Function into, Function callee, List<Value> arguments, Block from, Location location) {
    Block resume = into.addBlock(callee.name() + ".end");
    Type type = callee.returnType();
    Instruction result = type.isVoid() ? null : Builder.atEnd(resume, location).phi(type);
    var call = new Call(into, callee, arguments, from, resume, result, location);
    calls.add(call);
    return call;
  }

  /** One copy of one function. */
  private final class Copy {
    private final Call call;
    private final Function body;
    private final Map<Value, Value> values = new HashMap<>();
    private final Map<Block, Block> starts = new HashMap<>();
    private final Map<Block, Block> ends = new HashMap<>();
    private final List<Instruction> phis = new ArrayList<>();

    Copy(Call call) {
      this.call = call;
      this.body = call.into();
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
        start.setLoop(loopOf(block));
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
      Instruction copy = instruction.blankCopy(placeOf(instruction));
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
      Builder.atEnd(block, placeOf(end)).jump(call.resume());
    }

    /** Gives the block in which the code after the call goes. */
    private Block copyCall(Instruction site, Block block) {
      Function callee = site.callee();
      if (callee.isDefined() && !matches(site, callee)) {
        refusals.mismatchedCall(site, callee);
        values.put(site, new Undefined(site.type()));
        return block;
      }
      List<Value> arguments = site.operands().stream().skip(1).map(this::valueOf).toList();
      Function copy = shared.get(callee);
      if (callee.isDefined() && copy == null) {
        Call inner = request(body, callee, arguments, block, placeOf(site));
        Instruction result = inner.result();
        if (result != null) {
          values.put(site, result);
        }
        return inner.resume();
      }
      Block resume = body.addBlock(callee.name() + ".end");
      Builder builder = Builder.atEnd(block, site.location());
      if (copy == null) {
        copyPlain(site, block);
      } else {
        var operands = new ArrayList<Value>(List.of(new Address(copy)));
        copy.parameters()
            .forEach(
                parameter ->
                    operands.add(
                        Words.cast(arguments.get(operands.size() - 1), parameter.type(), builder)));
        Instruction result = builder.emit(Opcode.CALL, copy.returnType(), operands);
        values.put(
            site, Words.cast(result, callee.returnType(), Builder.atEnd(resume, site.location())));
      }
      builder.jump(resume);
      return resume;
    }

    /** The library's code stands at the user's call, which is what a message should show. */
    private Location placeOf(Instruction instruction) {
      return call.callee().has(Function.Trait.LIBRARY) ? call.location() : instruction.location();
    }

    private @Nullable LoopSource loopOf(Block block) {
      LoopSource loop = block.loop();
      return loop != null && call.callee().has(Function.Trait.LIBRARY)
          ? new LoopSource(call.callee().name(), call.location(), loop.pragmas())
          : loop;
    }

    /** Each copy of library code has its own tables, so that no two wait for one read port. */
    private Value valueOf(Value value) {
      if (call.callee().has(Function.Trait.LIBRARY)
          && value instanceof Address address
          && address.symbol() instanceof Variable table
          && table.isConstant()) {
        return values.computeIfAbsent(value, unused -> new Address(copyOf(table)));
      }
      return values.getOrDefault(value, value);
    }

    private Block startOf(Block block) {
      return requireNonNull(starts.get(block));
    }
  }

  private static Variable copyOf(Variable table) {
    var copy = new Variable(table.name(), table.storage(), table.shape(), table.location());
    copy.initialise(table.initialBytes(), table.relocations());
    copy.markConstant();
    return copy;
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
