package lidc.verilog.unit;

import lidc.ir.handshake.Unit;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** The units that only store or delay tokens. */
public final class Buffers {
  private static final int NOISE_BITS = 7;

  private Buffers() {}

  public static Schematic buffer(Unit.Buffer unit) {
    int slots = unit.slots();
    String description =
        switch (unit.cut()) {
          case FORWARD -> "Registers valid and data, in one slot.";
          case READY -> "Registers ready; a token passes at once if none is waiting.";
          case BOTH ->
              "Registers valid, data and ready. Latency 1, "
                  + (slots == 1 ? "half" : "full")
                  + " rate.";
        };
    var m = new UnitBuilder(unit.kind() + "_" + slots + "x" + unit.width(), description);
    Link in = m.input("in", unit.width());
    m.output(
        "out",
        switch (unit.cut()) {
          case FORWARD -> Storage.register(m, "main", in);
          case READY -> Storage.bypass(m, "spare", in, slots);
          case BOTH -> Storage.opaque(m, "main", in, slots);
        });
    return m.build();
  }

  static Schematic prime(Unit.Prime unit) {
    var m =
        new UnitBuilder(
            "prime_" + unit.first(),
            "Holds a loop's last condition; after reset, one that ends the loop.");
    Register full = m.wires.register("full", 1, 1);
    Register condition = m.wires.register("condition", 1, unit.first() ? 1 : 0);
    m.output("out", Storage.skid(m, "condition", m.input("in", 1), full, condition));
    return m.build();
  }

  static Schematic delay(Unit.Delay unit) {
    var m =
        new UnitBuilder(
            (unit.width() == 0 ? "credits" : "delay") + unit.tokens() + "_" + unit.width(),
            "Gives each token back " + unit.tokens() + " iterations later.");
    Link in = m.input("in", unit.width());
    m.output(
        "out",
        unit.latency(0) > 0
            ? Storage.fullRelayStation(m, "earlier", in, m.wires.register("earlier", unit.width()))
            : Storage.fullBypass(m, "earlier", in, unit.tokens()));
    return m.build();
  }

  static Schematic state(Unit.State unit) {
    var m = new UnitBuilder("state" + unit.width(), "Hands a word from one call to the next.");
    Register word = m.wires.register("word", unit.width(), unit.bits());
    m.output("out", Storage.fullRelayStation(m, "word", m.input("in", unit.width()), word));
    return m.build();
  }

  static Schematic window(Unit.Window unit) {
    var m =
        new UnitBuilder(
            "window" + unit.tokens(), "Gives out a credit while more are there than must stay.");
    int width = Unit.Window.widthFor(unit.tokens());
    Link back = m.input("back", 0);
    Link withheld = m.input("withheld", width);
    Register credits = m.wires.register("credits", width + 1, unit.tokens());
    Wire kept = withheld.data().zext(width + 1);
    back.ready().drive(credits.ne(unit.tokens()));
    Wire offers =
        withheld
            .valid()
            .and(kept.ult(credits).or(back.valid().and(kept.eq(credits))))
            .named("offers");
    Wire lends = offers.and(m.output("out", offers, m.noData())).named("lends");
    withheld.ready().drive(lends);
    credits.loadWhen(lends.xor(back.taken()), lends.mux(credits.add(-1), credits.add(1)));
    return m.build();
  }

  // The noise only moves while a token waits to be let through, so a stuck circuit comes to rest.
  static Schematic stall(Unit.Stall unit) {
    var m =
        new UnitBuilder(
            "stall" + unit.seed() + "_" + unit.width(),
            "Holds tokens back at random, for testing.");
    Link in = m.input("in", unit.width());
    Register noise =
        m.wires.register("noise", NOISE_BITS, 1 + unit.seed() * 37L % ((1 << NOISE_BITS) - 1));
    Wire open = noise.bit(0).named("is_open");
    Wire ready = m.output("out", in.valid().and(open), in.data());
    in.ready().drive(open.and(ready));
    Wire feedback = noise.bit(NOISE_BITS - 1).xor(noise.bit(NOISE_BITS - 2));
    noise.loadWhen(
        in.valid().and(ready.or(open.not())), noise.low(NOISE_BITS - 1).concat(feedback));
    return m.build();
  }
}
