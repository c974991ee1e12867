package lidc.cli.aiger;

/**
 * Evaluates a graph without registers on 64 sets of inputs at once, one in each bit of a word. A
 * value may be unknown: a literal is then known to be true in a lane no more than its inverse is.
 */
public final class Lanes {
  private final Gates gates;
  private final int[] outputs;

  /** For each literal, the lanes in which it is known to be true. */
  private final long[] truth;

  public Lanes(Aiger graph) {
    gates = graph.gates;
    outputs = graph.outputs;
    truth = new long[gates.literal(gates.count())];
    truth[Gates.TRUE] = -1L;
  }

  /** Inputs and outputs count in bits, through all ports in their order. */
  public void set(int input, long ones, long zeros) {
    truth[Gates.source(input)] = ones;
    truth[Gates.not(Gates.source(input))] = zeros;
  }

  public void evaluate() {
    int literal = gates.literal(0);
    for (int gate = 0; gate < gates.count(); gate++) {
      int a = gates.operand(gate, 0);
      int b = gates.operand(gate, 1);
      truth[literal++] = truth[a] & truth[b];
      truth[literal++] = truth[Gates.not(a)] | truth[Gates.not(b)];
    }
  }

  public long ones(int output) {
    return truth[outputs[output]];
  }

  public long zeros(int output) {
    return truth[Gates.not(outputs[output])];
  }
}
