package lidc.cli.aiger;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;

/** The graph of a netlist without RAMs and without reset, whose registers start at zero. */
public final class Aiger {
  private static final int[] NO_BITS = {};
  private static final int DIGIT_BITS = 7;

  private final List<Port> inputs;
  private final int inputBits;
  final Gates gates;
  private final int[] next;
  final int[] outputs;

  public Aiger(FlatNetlist netlist) {
    inputs = netlist.inputs();
    inputBits = inputs.stream().mapToInt(Port::width).sum();
    int[] registers =
        IntStream.range(0, netlist.size()).filter(net -> netlist.op(net) == Op.REGISTER).toArray();
    gates = new Gates(inputBits + IntStream.of(registers).map(netlist::width).sum());
    var logic = new WordLogic(gates);
    int[][] words = new int[netlist.size()][];
    int sources = 0;
    for (int net :
        IntStream.concat(inputs.stream().mapToInt(Port::wire), IntStream.of(registers)).toArray()) {
      int first = sources;
      words[net] = WordLogic.word(netlist.width(net), i -> Gates.source(first + i));
      sources += netlist.width(net);
    }
    for (int net = 0; net < words.length; net++) {
      if (words[net] == null) {
        words[net] =
            logic.compute(
                netlist.op(net),
                netlist.width(net),
                netlist.value(net),
                operand(words, netlist.a(net)),
                operand(words, netlist.b(net)),
                operand(words, netlist.c(net)));
      }
    }
    next =
        IntStream.of(registers)
            .mapToObj(
                net -> logic.choose(words[netlist.b(net)][0], words[netlist.a(net)], words[net]))
            .flatMapToInt(Arrays::stream)
            .toArray();
    outputs =
        netlist.outputs().stream()
            .flatMapToInt(port -> Arrays.stream(words[port.wire()]))
            .toArray();
  }

  private static int[] operand(int[][] words, int net) {
    return net == Cell.NONE ? NO_BITS : words[net];
  }

  /** In the binary format. */
  public byte[] bytes() {
    var text =
        new StringBuilder("aig ")
            .append(inputBits + next.length + gates.count())
            .append(
                " " + inputBits + " " + next.length + " " + outputs.length + " " + gates.count())
            .append('\n');
    IntStream.concat(IntStream.of(next), IntStream.of(outputs))
        .forEach(literal -> text.append(literal).append('\n'));
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(text.toString().getBytes(US_ASCII));
    for (int gate = 0; gate < gates.count(); gate++) {
      writeNumber(bytes, gates.literal(gate) - gates.operand(gate, 0));
      writeNumber(bytes, gates.operand(gate, 0) - gates.operand(gate, 1));
    }
    return bytes.toByteArray();
  }

  private static void writeNumber(ByteArrayOutputStream bytes, int number) {
    int rest = number;
    for (; rest >> DIGIT_BITS != 0; rest >>= DIGIT_BITS) {
      bytes.write(rest | 1 << DIGIT_BITS);
    }
    bytes.write(rest);
  }

  /** The value of each input port, from a line of a witness, which has a digit for each bit. */
  public Map<String, Long> inputsOf(String digits) {
    var values = new HashMap<String, Long>();
    int position = 0;
    for (Port port : inputs) {
      long value = 0;
      for (int bit = 0; bit < port.width(); bit++) {
        value |= digits.startsWith("1", position++) ? 1L << bit : 0;
      }
      if (value != 0) {
        values.put(port.name(), value);
      }
    }
    return values;
  }
}
