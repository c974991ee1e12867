package lidc.verilog.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.system.Connection.Style;
import lidc.ir.system.LinkSizing;
import lidc.sim.netlist.Simulator;
import lidc.verilog.print.OutsideTools;
import lidc.verilog.print.ResetStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RepeaterLinksTest {
  private static final List<Style> STYLES = List.of(Style.CREDIT, Style.ON_OFF, Style.ACK_NACK);

  /** Sends the numbers that follow the initial tokens, and requires them in order. */
  private static final class Run {
    final Simulator link;
    long sent;
    long received;

    Run(Style style, int repeaters, int queue, int tokens) {
      List<Long> first = LongStream.range(0, tokens).boxed().toList();
      link = new Simulator(FlatNetlist.of(RepeaterLinks.of(style, 16, repeaters, queue, first)), 1);
      sent = tokens;
      link.setReset(true);
      link.clock();
      link.setReset(false);
    }

    void step(boolean offers, boolean takes) {
      long ready = link.peek("in_ready");
      long valid = link.peek("out_valid");
      link.poke(link.net("in_valid"), offers ? 1 : 0);
      link.poke(link.net("in_data"), offers ? sent : -1);
      link.poke(link.net("out_ready"), takes ? 1 : 0);
      assertThat(link.peek("in_ready")).isEqualTo(ready);
      assertThat(link.peek("out_valid")).isEqualTo(valid);
      if (valid == 1) {
        assertThat(link.peek("out_data")).isEqualTo(received);
      }
      sent += offers ? ready : 0;
      received += takes ? valid : 0;
      link.clock();
      if (valid == 1 && !takes) {
        assertThat(link.peek("out_valid")).isOne();
      }
    }

    /** The tokens that leave in some cycles with a sender that never pauses. */
    long flow(int cycles, boolean takes) {
      long before = received;
      for (int i = 0; i < cycles; i++) {
        step(true, takes);
      }
      return received - before;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ON_OFF, 3, 15, 18", "CREDIT, 3, 8, 11", "ACK_NACK, 3, 7, 11", "RELAY, 3, 1, 7",
    "ON_OFF, 1, 7, 8", "CREDIT, 1, 4, 5", "ACK_NACK, 1, 3, 5", "RELAY, 1, 1, 3"
  })
  void sizesTheQueue(Style style, int repeaters, int queue, int storage) {
    assertThat(LinkSizing.fullRateQueue(style, repeaters)).isEqualTo(queue);
    assertThat(LinkSizing.storage(style, repeaters, queue)).isEqualTo(storage);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 2", "4, 4", "7, 7", "8, 8", "11, 8"})
  void creditsLimitTheRate(int queue, int eighths) {
    var run = new Run(Style.CREDIT, 3, queue, 0);
    run.flow(40, true);
    assertThat(run.flow(80, true)).isEqualTo(10L * eighths);
  }

  @ParameterizedTest
  @EnumSource(names = {"CREDIT", "ON_OFF", "ACK_NACK"})
  void takesOneCycleMoreThanItsRepeatersAndThenRunsAtFullRate(Style style) {
    for (int repeaters = 0; repeaters < 4; repeaters++) {
      var run = new Run(style, repeaters, LinkSizing.fullRateQueue(style, repeaters), 0);
      assertThat(run.flow(repeaters + 1, true)).isZero();
      assertThat(run.flow(50, true)).isEqualTo(50);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CREDIT", "ON_OFF"})
  void restartsWithoutBubblesOnlyFromTheFullRateQueue(Style style) {
    for (int repeaters = 0; repeaters < 4; repeaters++) {
      int queue = LinkSizing.fullRateQueue(style, repeaters);
      for (int slots : new int[] {queue - 1, queue}) {
        var run = new Run(style, repeaters, slots, 0);
        run.flow(50, false);
        assertThat(run.sent).isEqualTo(slots);
        assertThat(run.flow(50, true) == 50).isEqualTo(slots == queue);
      }
    }
  }

  @Test
  void aShorterWindowSlowsAckNack() {
    var run = new Run(Style.ACK_NACK, 3, 6, 0);
    run.flow(40, true);
    assertThat(run.flow(70, true)).isEqualTo(60);
  }

  @Test
  void aFreedSlotAllowsATransferOneCycleAfterTheRepeaters() {
    for (int repeaters = 0; repeaters < 4; repeaters++) {
      var run = new Run(Style.CREDIT, repeaters, 2, 2);
      run.step(true, true);
      run.flow(repeaters, false);
      assertThat(run.sent).isEqualTo(2);
      run.flow(1, false);
      assertThat(run.sent).isEqualTo(3);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CREDIT", "ON_OFF", "ACK_NACK"})
  void keepsTheStreamUnderRandomStalls(Style style) {
    var random = new Random(2);
    for (int trial = 0; trial < 30; trial++) {
      int repeaters = trial % 5;
      int queue = LinkSizing.leastQueue(style, repeaters) + random.nextInt(1 + trial / 2);
      var run = new Run(style, repeaters, queue, trial % 2 * random.nextInt(queue + 1));
      for (int cycle = 0; cycle < 900; cycle++) {
        int eagerness = 1 + cycle / 100;
        run.step(random.nextInt(4) > 0, random.nextInt(10) < eagerness);
      }
      for (int cycle = 0; cycle < 200; cycle++) {
        run.step(false, true);
      }
      assertThat(run.received).isEqualTo(run.sent).isGreaterThan(20);
    }
  }

  @Test
  void creditsAndTokensSumToTheQueue() {
    var random = new Random(3);
    var run = new Run(Style.CREDIT, 2, 5, 1);
    var places = List.of("credits", "valid0", "valid1", "valid2", "queued", "credit0", "credit1");
    for (int cycle = 0; cycle < 500; cycle++) {
      assertThat(places.stream().mapToLong(run.link::peek).sum()).isEqualTo(5);
      run.step(random.nextBoolean(), random.nextBoolean());
    }
  }

  @Test
  void refusesAQueueThatWouldOverflow() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RepeaterLinks.of(Style.ON_OFF, 8, 1, 3, List.of()));
  }

  @Test
  void isLintClean(@TempDir Path folder) throws Exception {
    List<NetModule> links = new ArrayList<>();
    for (Style style : STYLES) {
      links.add(RepeaterLinks.of(style, 8, 0, LinkSizing.leastQueue(style, 0), List.of()));
      links.add(RepeaterLinks.of(style, 8, 1, 7, List.of(1L, 2L)));
      links.add(RepeaterLinks.of(style, 1, 2, 12, List.of()));
    }
    var m = new ModuleBuilder("links");
    for (int i = 0; i < links.size(); i++) {
      String prefix = "link" + i;
      var link = m.instance(prefix, links.get(i));
      links
          .get(i)
          .inputs()
          .forEach(p -> link.connect(p.name(), m.input(prefix + p.name(), p.width())));
      links.get(i).outputs().forEach(p -> m.output(prefix + p.name(), link.output(p.name())));
    }
    new OutsideTools(folder).lint(m.build(), ResetStyle.SYNC_HIGH);
  }
}
