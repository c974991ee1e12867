package lidc.ir.pointer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.Edges;
import lidc.ir.source.Location;

/**
 * Gives every load and store one object. One whose pointer has several becomes a choice by the tag,
 * so that the objects stay in memories of their own.
 */
public final class Dispatch {
  private final Function function;
  private final PointsTo pointsTo;
  private final PointerParts parts;
  private final List<Access> accesses = new ArrayList<>();

  private Dispatch(Function function, PointsTo pointsTo, PointerParts parts) {
    this.function = function;
    this.pointsTo = pointsTo;
    this.parts = parts;
  }

  /** The accesses in program order. One that has no object is left out: no valid run makes it. */
  public static List<Access> of(Function function, PointsTo pointsTo, PointerParts parts) {
    var dispatch = new Dispatch(function, pointsTo, parts);
    var all = new ArrayList<>(BlockOrder.instructions(function));
    // Backwards, so that splitting a block moves each instruction once.
    Collections.reverse(all);
    all.stream()
        .filter(access -> access.opcode() == Opcode.LOAD || access.opcode() == Opcode.STORE)
        .forEach(dispatch::add);
    Collections.reverse(dispatch.accesses);
    return dispatch.accesses;
  }

  private void add(Instruction access) {
    Targets targets = pointsTo.of(access.operand(0));
    List<Variable> objects =
        targets.objects().stream()
            .filter(object -> access.opcode() == Opcode.LOAD || !object.isConstant())
            .toList();
    if (objects.isEmpty()) {
      access.replaceWith(new Undefined(access.type()));
    } else if (objects.size() == 1) {
      accesses.add(new Access(function, access, objects.get(0), targets.strideIn(objects.get(0))));
    } else {
      Value tag = parts.tag(access.operand(0));
      Block start = access.block();
      Block join = Edges.splitAfter(function, access);
      start.terminator().erase();
      Instruction result =
          access.type().isVoid() ? null : Builder.atEnd(join, access.location()).phi(access.type());
      List<Variable> byTag =
          objects.stream()
              .sorted(Comparator.comparingLong(object -> parts.tagOf(object).bits()))
              .toList();
      choose(
          start,
          tag,
          byTag,
          (block, object) -> {
            Instruction copy = access.blankCopy();
            access.operands().forEach(copy::addOperand);
            block.append(copy);
            Builder.atEnd(block, access.location()).jump(join);
            if (result != null) {
              result.addIncoming(block, copy);
            }
            accesses.add(new Access(function, copy, object, targets.strideIn(object)));
          },
          access.location());
      access.replaceWith(result == null ? new Undefined(access.type()) : result);
    }
  }

  private void choose(
      Block block,
      Value tag,
      List<Variable> byTag,
      BiConsumer<Block, Variable> arm,
      Location location) {
    if (byTag.size() == 1) {
      arm.accept(block, byTag.get(0));
      return;
    }
    int half = byTag.size() / 2;
    Block lower = function.addBlock(byTag.get(0).name());
    Block upper = function.addBlock(byTag.get(half).name());
    Builder builder = Builder.atEnd(block, location);
    // The tags of these objects are all small, so the rest of a stored pointer's need not be looked
    // at.
    Type narrow =
        Type.integer(
            Long.SIZE - Long.numberOfLeadingZeros(parts.tagOf(byTag.get(byTag.size() - 1)).bits()));
    builder.branch(
        builder.compare(
            Opcode.ULT,
            builder.resize(tag, narrow, false),
            new Constant(narrow, parts.tagOf(byTag.get(half)).bits())),
        lower,
        upper);
    choose(lower, tag, byTag.subList(0, half), arm, location);
    choose(upper, tag, byTag.subList(half, byTag.size()), arm, location);
  }
}
