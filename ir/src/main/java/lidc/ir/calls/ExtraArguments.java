package lidc.ir.calls;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/** Passes the extra arguments of a variadic function in an array of the caller's. */
final class ExtraArguments {
  private static final String NAME = "arguments";

  private ExtraArguments() {}

  /** Gives a function a last parameter that points to the array. */
  static void receive(Function function) {
    var shape = new Shape(Shape.Form.POINTER, Type.I64, false, Long.BYTES, 0);
    Parameter array = function.addParameter(NAME, Type.POINTER, shape, function.location());
    function.instructions().stream()
        .filter(instruction -> instruction.opcode() == Opcode.VARARGS)
        .forEach(start -> start.replaceWith(array));
  }

  /** Replaces the arguments of a call, after the first {@code named}, by an array of them. */
  static void pack(Function caller, Instruction call, int named) {
    List<Value> extra = call.operands().stream().skip(1L + named).toList();
    var shape = new Shape(Shape.Form.ARRAY, Type.I64, false, Long.BYTES, Math.max(1, extra.size()));
    var array = new Address(caller.addLocal(NAME, shape, call.location()));
    Builder builder = Builder.before(call);
    for (int i = 0; i < extra.size(); i++) {
      Value value = extra.get(i);
      var offset = new Constant(Type.I64, (long) i * Long.BYTES);
      builder.store(
          builder.emit(Opcode.OFFSET, Type.POINTER, array, offset),
          value.type().isInteger() ? builder.resize(value, Type.I64, false) : value);
    }
    var operands = new ArrayList<Value>(call.operands().subList(0, 1 + named));
    operands.add(array);
    call.replaceWith(builder.emit(Opcode.CALL, call.type(), operands));
  }
}
