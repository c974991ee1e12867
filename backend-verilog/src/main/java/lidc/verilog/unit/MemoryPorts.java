package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;

/**
 * Joins the loads, or the stores, of one memory to its one port. Client k has ports {@code name_k}.
 */
public final class MemoryPorts {
  private MemoryPorts() {}

  /** The name of a client's side of one of the {@link Accesses} ports. */
  public static String client(String port, int client) {
    return port + "_" + client;
  }

  /** Grants the port to the first client that asks. None can ask for ever, so none starves. */
  static NetModule readPort(int clients, int fixed, int addressWidth) {
    var m =
        new ModuleBuilder(
            "read_port" + clients + "_a" + addressWidth,
            "Grants a read port to the first load that asks.");
    List<Wire> requests = inputs(m, Accesses.ENABLE, clients, 1);
    List<Wire> grants = grant(m, requests, fixed);
    m.output(Accesses.ENABLE, prefixOr(requests).get(clients - 1));
    m.output(
        Accesses.ADDRESS, oneOf(m, grants, inputs(m, Accesses.ADDRESS, clients, addressWidth)));
    return m.build();
  }

  /** A schedule keeps the first {@code fixed} clients apart, and all others give way to them. */
  static List<Wire> grant(ModuleBuilder m, List<Wire> requests, int fixed) {
    List<Wire> earlier = prefixOr(requests);
    var grants = new ArrayList<Wire>();
    for (int k = 0; k < requests.size(); k++) {
      grants.add(
          k == 0 || k < fixed ? requests.get(k) : requests.get(k).and(earlier.get(k - 1).not()));
      m.output(client(Accesses.GRANT, k), grants.get(k));
    }
    return grants;
  }

  static NetModule writePort(
      int clients, int fixed, int addressWidth, int width, boolean strobed, boolean grants) {
    var m =
        new ModuleBuilder(
            (strobed ? "strobed_write_port" : "write_port")
                + clients
                + "_a"
                + addressWidth
                + "_"
                + width,
            "Connects whichever store is active to a write port.");
    List<Wire> requests = inputs(m, Accesses.ENABLE, clients, 1);
    List<Wire> enables = grants ? grant(m, requests, fixed) : requests;
    m.output(Accesses.ENABLE, m.anyOf(requests));
    m.output(
        Accesses.ADDRESS, oneOf(m, enables, inputs(m, Accesses.ADDRESS, clients, addressWidth)));
    m.output(Accesses.WORD, oneOf(m, enables, inputs(m, Accesses.WORD, clients, width)));
    if (strobed) {
      m.output(
          Accesses.STROBES,
          oneOf(m, enables, inputs(m, Accesses.STROBES, clients, width / Byte.SIZE)));
    }
    return m.build();
  }

  static List<Wire> inputs(ModuleBuilder m, String port, int clients, int width) {
    return IntStream.range(0, clients).mapToObj(k -> m.input(client(port, k), width)).toList();
  }

  /** The word whose select is set, if only one is. */
  public static Wire oneOf(ModuleBuilder m, List<Wire> selects, List<Wire> words) {
    if (words.size() == 2) {
      return selects.get(0).mux(words.get(0), words.get(1));
    }
    return m.anyOf(
        IntStream.range(0, words.size())
            .mapToObj(k -> words.get(k).and(selects.get(k).replicate(words.get(k).width())))
            .toList());
  }

  /** The OR of the first k + 1 wires for each k, in logarithmic depth. */
  static List<Wire> prefixOr(List<Wire> wires) {
    if (wires.size() == 1) {
      return wires;
    }
    int half = wires.size() / 2;
    var prefixes = new ArrayList<>(prefixOr(wires.subList(0, half)));
    Wire firstHalf = prefixes.get(half - 1);
    prefixOr(wires.subList(half, wires.size()))
        .forEach(prefix -> prefixes.add(firstHalf.or(prefix)));
    return prefixes;
  }
}
