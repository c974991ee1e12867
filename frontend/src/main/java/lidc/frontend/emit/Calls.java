package lidc.frontend.emit;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;

/**
 * Builds calls. A direct call always fits its callee, although C lets a call without a prototype
 * differ from the definition: values are resized, missing ones are undefined, extra ones dropped.
 */
public final class Calls {
  private Calls() {}

  public static Value emit(Builder builder, Type result, Value callee, List<Value> arguments) {
    var operands = new ArrayList<Value>(List.of(callee));
    if (!(callee instanceof Address address && address.symbol() instanceof Function function)) {
      operands.addAll(arguments);
      return builder.emit(Opcode.CALL, result, operands);
    }
    List<Parameter> parameters = function.parameters();
    for (int i = 0; i < parameters.size(); i++) {
      Type type = parameters.get(i).type();
      operands.add(
          i < arguments.size() ? fit(builder, arguments.get(i), type) : new Undefined(type));
    }
    if (function.has(Function.Trait.VARIADIC) && arguments.size() > parameters.size()) {
      operands.addAll(arguments.subList(parameters.size(), arguments.size()));
    }
    return fit(builder, builder.emit(Opcode.CALL, function.returnType(), operands), result);
  }

  private static Value fit(Builder builder, Value value, Type type) {
    Type from = value.type();
    if (from.equals(type)) {
      return value;
    }
    if (from.isFloat() && type.isFloat()) {
      return builder.emit(Opcode.FCONVERT, type, value);
    }
    if (from.isVoid() || type.isVoid() || from.isFloat() || type.isFloat()) {
      return new Undefined(type);
    }
    Value integer = from.isPointer() ? builder.emit(Opcode.BITCAST, Type.I64, value) : value;
    Value resized = builder.resize(integer, Type.integer(type.width()), from.width() > 1);
    return type.isPointer() ? builder.emit(Opcode.BITCAST, type, resized) : resized;
  }
}
