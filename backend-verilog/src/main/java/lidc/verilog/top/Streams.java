package lidc.verilog.top;

import java.util.List;
import java.util.Map;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.StreamPins;
import lidc.verilog.unit.Accesses;
import lidc.verilog.unit.MemoryPorts;

/**
 * Connects loads and stores to the ports of their streams. Order tokens let only one of a stream's
 * ask at a time, and the other side's handshake is its grant. So no token is taken ahead.
 */
final class Streams {
  private Streams() {}

  static void connect(Site site, PortWires ports, List<StreamPins> streams) {
    for (StreamPins stream : streams) {
      List<Client> clients =
          site.clients.entrySet().stream()
              .filter(
                  own ->
                      own.getKey().unit() instanceof Unit.Access access
                          && access.memory().equals(stream.memory()))
              .map(Map.Entry::getValue)
              .toList();
      List<Wire> requests = clients.stream().map(client -> client.output(Accesses.ENABLE)).toList();
      Wire answer = ports.input(stream.isInput() ? stream.valid() : stream.ready());
      ports.driveControl(
          stream.isInput() ? stream.ready() : stream.valid(), site.m.anyOf(requests));
      for (int i = 0; i < clients.size(); i++) {
        clients.get(i).connect(Accesses.GRANT, requests.get(i).and(answer));
      }
      if (stream.isInput()) {
        receive(site.m, ports, stream, clients);
      } else {
        send(
            site.m,
            ports,
            stream,
            requests,
            clients.stream().map(client -> client.output(Accesses.WORD)).toList());
      }
    }
  }

  private static void receive(
      ModuleBuilder m, PortWires ports, StreamPins stream, List<Client> loads) {
    Wire data = ports.input(stream.data());
    Register word = m.register(stream.memory().name() + "_token", stream.memory().width());
    word.next(stream.last().map(last -> ports.input(last).concat(data)).orElse(data));
    loads.forEach(load -> load.connect(Accesses.WORD, word));
  }

  private static void send(
      ModuleBuilder m, PortWires ports, StreamPins stream, List<Wire> requests, List<Wire> words) {
    Wire word =
        switch (words.size()) {
          case 0 -> m.constant(stream.memory().width(), 0);
          case 1 -> words.get(0);
          default -> MemoryPorts.oneOf(m, requests, words);
        };
    ports.drive(stream.data(), word.low(stream.data().width()));
    stream.last().ifPresent(last -> ports.drive(last, word.high(1)));
  }
}
