package lidc.verilog.unit;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/** Builds a module whose ports are channels. */
final class UnitBuilder {
  final ModuleBuilder wires;

  private final List<String> inputs = new ArrayList<>();
  private final List<String> outputs = new ArrayList<>();

  UnitBuilder(String name, String description) {
    wires = new ModuleBuilder(name, description);
  }

  Link input(String name, int width) {
    inputs.add(name);
    Link link =
        link(
            "take_" + name,
            wires.input(name + Schematic.VALID, 1),
            wires.input(name + Schematic.DATA, width));
    wires.output(name + Schematic.READY, link.ready());
    return link;
  }

  /** Offers a token on a new output channel, and gives that channel's ready. */
  Wire output(String name, Wire valid, Wire data) {
    outputs.add(name);
    wires.output(name + Schematic.VALID, valid);
    wires.output(name + Schematic.DATA, data);
    return wires.input(name + Schematic.READY, 1);
  }

  void output(String name, Link link) {
    link.ready().drive(output(name, link.valid(), link.data()));
  }

  /** An inner channel, whose ready has the given name. */
  Link link(String readyName, Wire valid, Wire data) {
    return new Link(valid, data, wires.wire(readyName, 1));
  }

  /** The same for tokens that come whether it is ready or not. */
  Link inlet(String readyName, Wire valid, Wire data) {
    Link link = link(readyName, valid, data);
    wires.inlet(valid, link.ready(), 0);
    return link;
  }

  Wire noData() {
    return wires.constant(0, 0);
  }

  Wire allValid(List<Link> links) {
    return wires.allOf(links.stream().map(Link::valid).toList());
  }

  static void takeAll(List<Link> links, Wire fire) {
    links.forEach(link -> link.ready().drive(fire));
  }

  Schematic build() {
    return new Schematic(wires.build(), List.copyOf(inputs), List.copyOf(outputs));
  }
}
