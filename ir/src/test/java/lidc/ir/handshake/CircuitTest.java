package lidc.ir.handshake;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Signature;
import lidc.ir.source.Location;
import org.junit.jupiter.api.Test;

class CircuitTest {
  @Test
  void aVeryWideJoinIsATreeThatAwaitsEveryInputAndPassesTheFirst() {
    var circuit =
        new Circuit(new Signature("f", List.of(), List.of(), List.of()), List.of(), Location.NONE);
    Scope root = circuit.root();
    List<Channel> inputs =
        IntStream.range(0, 9009)
            .mapToObj(i -> circuit.add(new Unit.Source(8, 0), root, "", Location.NONE, List.of()))
            .map(source -> source.output(0))
            .toList();

    Channel joined = circuit.join(inputs, 8, root, "", Location.NONE);

    assertThat(leaves(joined).toList()).isEqualTo(inputs);
    assertThat(circuit.nodes()).allMatch(node -> node.inputCount() <= 512);
    for (Channel first = joined; !first.isConstant(); first = first.producer().input(0)) {
      assertThat(first.width()).isEqualTo(8);
    }
  }

  private static Stream<Channel> leaves(Channel channel) {
    return channel.isConstant()
        ? Stream.of(channel)
        : channel.producer().inputs().stream().flatMap(CircuitTest::leaves);
  }
}
