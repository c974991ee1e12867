package lidc.ir.verify;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Program;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;

/** Checks a CDFG, and throws an {@link IllegalStateException} that names its first fault. */
public final class CdfgVerifier {
  private static final Set<Opcode> NOT_IN_KERNELS =
      EnumSet.of(Opcode.LOAD, Opcode.STORE, Opcode.ALLOCATE, Opcode.VARARGS);

  private CdfgVerifier() {}

  public static void verify(Program program) {
    var symbols = new HashSet<Symbol>(program.functions());
    symbols.addAll(program.variables());
    for (Variable variable : program.variables()) {
      require(variable.storage() != Variable.Storage.LOCAL, variable, "a global is marked local");
      for (Variable.Relocation relocation : variable.relocations()) {
        require(symbols.contains(relocation.target()), variable, "it points outside the program");
      }
    }
    for (Function function : program.functions()) {
      verify(function);
      for (Instruction instruction : function.instructions()) {
        for (Value operand : instruction.operands()) {
          if (operand instanceof Address address && !FunctionVerifier.isLocal(address)) {
            Symbol symbol = address.symbol();
            require(symbols.contains(symbol), function, symbol.name() + " is not in the program");
          }
        }
      }
    }
  }

  /** Checks a C function. The body of a kernel may return more values: verify the kernel. */
  public static void verify(Function function) {
    Type result = function.returnType();
    new FunctionVerifier(function, result.isVoid() ? List.of() : List.of(result)).verify();
  }

  public static void verify(Kernel kernel) {
    Function body = kernel.body();
    Signature signature = kernel.signature();
    require(body.isDefined(), body, "the kernel has no body");
    new FunctionVerifier(body, types(signature.outputs())).verify();
    require(
        body.parameters().stream().map(Parameter::type).toList().equals(types(signature.inputs())),
        body,
        "the parameters differ from the inputs");
    Map<Memory, Signature.Array> ports = verifyMemories(kernel);
    var memories = new HashSet<>(kernel.memories());
    kernel.shared().forEach(CdfgVerifier::verify);
    for (Instruction instruction :
        kernel.functions().stream()
            .flatMap(function -> function.instructions().stream())
            .toList()) {
      Opcode opcode = instruction.opcode();
      boolean calls = opcode == Opcode.CALL;
      require(
          !calls
              || instruction.external() != null
              || (instruction.operand(0) instanceof Address callee
                  && kernel.shared().contains(callee.symbol())),
          body,
          "a kernel calls only its shared functions and external blocks");
      require(!NOT_IN_KERNELS.contains(opcode), body, "a kernel has no " + opcode.mnemonic());
      require(
          instruction.operands().stream().skip(calls ? 1 : 0).noneMatch(Address.class::isInstance),
          body,
          "a kernel takes no address");
      if (opcode == Opcode.READ || opcode == Opcode.WRITE) {
        Memory memory = instruction.memory();
        require(memories.contains(memory), body, memory + " is not among the memories");
        Signature.Array port = ports.get(memory);
        require(
            port == null || (opcode == Opcode.READ ? port.read() : port.written()),
            body,
            memory + " has no " + opcode.mnemonic() + " port");
        boolean inPart = instruction.hasStrobes() || (opcode == Opcode.WRITE && memory.lanes() > 1);
        require(!inPart || (port != null && port.partial()), body, memory + " has no strobes");
      }
    }
  }

  private static Map<Memory, Signature.Array> verifyMemories(Kernel kernel) {
    Function body = kernel.body();
    var ports = new HashMap<Memory, Signature.Array>();
    kernel.signature().arrays().forEach(array -> ports.put(array.memory(), array));
    require(
        new HashSet<>(kernel.memories()).containsAll(ports.keySet()),
        body,
        "an array is not among the memories");
    var names = new HashSet<String>();
    for (Memory memory : kernel.memories()) {
      require(names.add(memory.name()), body, "two memories are named " + memory);
      boolean outside = memory.kind() == Memory.Kind.OUTSIDE;
      require(
          outside == ports.containsKey(memory), body, memory + " has ports unless it is inside");
      require(outside || memory.depth() > 0, body, memory + " is inside, but has no depth");
    }
    return ports;
  }

  private static List<Type> types(List<Signature.Scalar> scalars) {
    return scalars.stream().map(Signature.Scalar::type).toList();
  }

  private static void require(boolean holds, Symbol where, String fault) {
    if (!holds) {
      throw new IllegalStateException("invalid CDFG in " + where.name() + ": " + fault);
    }
  }
}
