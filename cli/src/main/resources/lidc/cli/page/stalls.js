// Where a run lost its cycles: by line and cause from the timing model, and in time from the wires.

const MOST_STALL_LINES = 60;

function stallsByLine({ cycles, busy_cycles: busy, lines, accuracy: trust }) {
  const lostIn = (some) => sum(some, (stall) => stall.cycles);
  const byLoss = (groups) => [...groups.values()].sort((a, b) => lostIn(b) - lostIn(a));
  const rows = byLoss(groupBy(lines, lineKey));
  const most = largest(rows, lostIn);
  const causeColumn = ([{ cause }]) => {
    const own = (row) => row.filter((stall) => stall.cause === cause);
    const lost = (row) => lostIn(own(row));
    const title = (row) => own(row).map((stall) => stall.text).join("\n");
    return {
      title: cause,
      class: "heat",
      rank: lost,
      cell: (row) => lost(row) > 0 && html("span", { title: title(row) }, figure(lost(row))),
      style: (row) => lost(row) > 0 && heatStyle(lost(row) / most),
    };
  };
  const columns = [
    { title: "Line", cell: ([first]) => placeLink(first) },
    ...byLoss(groupBy(lines, (stall) => stall.cause)).map(causeColumn),
    { title: "Of the run", rank: lostIn, cell: (row) => percent(lostIn(row), cycles + busy) },
    { title: "Chiefly", class: "wide", cell: ([first]) => first.text },
  ];
  return [
    html("h2", {}, "Lost cycles, by line and cause", accuracy(trust)),
    html(
      "p",
      {},
      `${figure(cycles)} of ${plural(cycles + busy, "cycle")} on the run's critical path start no iteration. `,
      "They come from a replay of the run on the timing model, which covers loops with and without handshakes.",
    ),
    rows.length > 0 && html("div", { class: "scrolls" }, table(columns, rows.slice(0, MOST_STALL_LINES))),
    rows.length > MOST_STALL_LINES && html("p", {}, `${plural(rows.length - MOST_STALL_LINES, "line")} with less left out.`),
  ];
}

function heatStrip(row, heat) {
  const cell = (share, column) => {
    const first = column * heat.column_width;
    const last = Math.min(heat.instants, first + heat.column_width) - 1;
    const said = share < 0 ? "not read" : `${share}%`;
    const fill = share > 0 ? heatColour(share / 100) : share === 0 ? "#fff" : "#ddd";
    return svg(
      "rect",
      { x: column, width: 1, height: 1, fill },
      svg("title", {}, `${figure(first)} to ${figure(last)}: ${said}`),
    );
  };
  const viewBox = `0 0 ${row.percents.length} 1`;
  return svg("svg", { class: "strip", viewBox, preserveAspectRatio: "none" }, row.percents.map(cell));
}

function stallsInTime(heat) {
  const isSystem = report.subject === "system";
  const title = html("h2", {}, isSystem ? "Idle instances, in time" : "Waiting tokens, in time");
  if (heat.watched === 0) {
    const why = isSystem
      ? "The system has no instance to watch."
      : "No channel has valid and ready wires. All loops are static or sequential, so no token waits on a wire.";
    return [title, html("p", {}, why)];
  }
  title.append(accuracy(heat.accuracy));
  const users = new Map(links.map((link) => [link.name, boxes[link.to]]));
  const nameCell = (row) => {
    const unit = (isSystem ? unitsByName : users).get(row.name);
    const label = unit && !isSystem ? classes(unit.label, unit.detail) : row.name;
    return html("span", { title: row.name }, unit ? action(label, () => showBoxes([unit])) : label);
  };
  const share = (row) => row.stalled / row.of;
  const axis = html("span", { class: "axis" }, html("span", {}, "0"), `${figure(heat.instants)} clock edges`);
  const columns = [
    { title: isSystem ? "Instance" : "Waits at", cell: nameCell },
    { title: "Line", cell: placeLink },
    { title: axis, class: "wide", cell: (row) => heatStrip(row, heat) },
    { title: "Share", rank: share, cell: (row) => percent(row.stalled, row.of) },
  ];
  const scale = [0.01, 0.25, 0.5, 0.75, 1].map((at) =>
    html("span", { class: "step", style: heatStyle(at) }, `${100 * at}%`));
  return [
    title,
    html(
      "p",
      {},
      isSystem
        ? "The share of its clock's cycles in which an instance does not fire. "
        : "The share of cycles in which a channel is valid and not ready. Only elastic loops have such channels. ",
      `That befell ${figure(heat.stalling)} of ${figure(heat.watched)}`,
      heat.stalling > heat.rows.length ? `; these are the worst ${heat.rows.length}. ` : ". ",
      heat.read < heat.instants && `The wires were read at ${figure(heat.read)} random edges. `,
      scale,
    ),
    heat.rows.length > 0 && html("div", { class: "dense" }, table(columns, heat.rows)),
  ];
}

function stallsView() {
  const lacksReplay = report.subject === "function" && !report.stalls;
  return html(
    "div",
    {},
    report.stalls && stallsByLine(report.stalls),
    lacksReplay && html("p", {}, "Lost cycles are put down to lines only after a run whose calls all pass."),
    stallsInTime(report.heat),
  );
}
