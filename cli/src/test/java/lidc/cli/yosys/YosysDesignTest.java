package lidc.cli.yosys;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ForeignModule;
import lidc.ir.netlist.ForeignModule.Pin;
import lidc.ir.netlist.NetModule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class YosysDesignTest {
  @TempDir Path folder;

  /** The installed Yosys may be too old to write such cells. */
  @Test
  void cellsThatOnlyDescribeOrPrintAreLeftOut() throws IOException {
    String json =
        """
        {"modules": {
          "top": {"cells": {"block": {"type": "wired"}}},
          "wired": {
            "ports": {
              "clk": {"direction": "input", "bits": [2]},
              "a": {"direction": "input", "bits": [3]},
              "y": {"direction": "output", "bits": [3]}},
            "cells": {
              "inner": {"type": "$scopeinfo", "connections": {}},
              "display": {"type": "$print", "connections": {"TRG": [2], "ARGS": [3]}},
              "assertion": {"type": "$check", "connections": {"TRG": [2], "A": [3]}}}}}}
        """;
    List<Pin> pins =
        List.of(new Pin("a", true, List.of("a"), 1), new Pin("y", false, List.of("y"), 1));
    var foreign = new ForeignModule("wired", new TreeMap<>(), "clk", "", false, pins, List.of());

    NetModule behaviour =
        YosysDesign.read(Files.writeString(folder.resolve("blocks.json"), json))
            .behaviour("top", "block", foreign);

    FlatNetlist netlist = FlatNetlist.of(behaviour);
    assertThat(netlist.find("y")).isPresent().isEqualTo(netlist.find("a"));
  }
}
