// Where a run lost its cycles: by line and cause from the timing model, and in time from the wires.

const FIRST_STALL_LINES = 10;

/** The loss that is drawn darkest. A run that loses little stays pale. */
const hottest = (worst) =>
  Math.max(worst, report.stalls ? (report.stalls.cycles + report.stalls.busy_cycles) / 10 : 0);

function stallsByLine({ cycles, busy_cycles: busy, lines, accuracy: trust }) {
  const lostIn = (some) => sum(some, (stall) => stall.cycles);
  const byLoss = (groups) => [...groups.values()].sort((a, b) => lostIn(b) - lostIn(a));
  const rows = byLoss(groupBy(lines, lineKey));
  const most = hottest(largest(rows, lostIn));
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
    { title: "Share", rank: lostIn, cell: (row) => percent(lostIn(row), cycles + busy) },
    {
      title: "Chiefly",
      class: "wide excerpt",
      cell: ([{ text }]) => html("span", { title: text }, text),
    },
  ];
  return [
    html("h2", {}, "Lost cycles, by line and cause", accuracy(trust)),
    html(
      "p",
      {},
      `${figure(cycles)} of ${plural(cycles + busy, "cycle")} on the run's critical path start no iteration. `,
      "They come from a replay of the run on the timing model, which covers loops with and without handshakes.",
    ),
    rows.length > 0 && html("div", { class: "scrolls" }, table(columns, rows, FIRST_STALL_LINES)),
  ];
}

function heatStrip(row, heat, colour) {
  const cell = (share, column) => {
    const first = column * heat.column_width;
    const last = Math.min(heat.instants, first + heat.column_width) - 1;
    const said = share < 0 ? "not read" : `${share}%`;
    const fill = share > 0 ? colour(share / 100) : share === 0 ? "#fff" : "#ddd";
    return svg(
      "rect",
      { x: column, width: 1, height: 1, fill },
      svg("title", {}, `${figure(first)} to ${figure(last)}: ${said}`),
    );
  };
  const frame = { viewBox: `0 0 ${row.percents.length} 1`, preserveAspectRatio: "none" };
  return svg("svg", { class: "strip", ...frame }, row.percents.map(cell));
}

/** What was read off the wires: a strip of time for each row, between its name and its total. */
function heatMap(heat, { title, meaning, colour, name, total }) {
  const scale = [1, 25, 50, 75, 100].map((share) =>
    html("span", { class: "step", style: heatStyle(share / 100, colour) }, `${share}%`));
  const axis = [html("span", {}, "0"), plural(heat.instants, "clock edge")];
  const columns = [
    name,
    { title: "Line", cell: placeLink },
    {
      title: html("span", { class: "axis" }, axis),
      class: "wide",
      cell: (row) => heatStrip(row, heat, colour),
    },
    total,
  ];
  return [
    html("h2", {}, title, accuracy(heat.accuracy)),
    html(
      "p",
      {},
      `${meaning} `,
      heat.rows.length < heat.active && `These are the first ${heat.rows.length} of ${heat.active}. `,
      heat.read < heat.instants && `The wires were read at ${plural(heat.read, "random edge")}. `,
      heat.rows.length > 0 ? scale : "It never happened.",
    ),
    heat.rows.length > 0 && html("div", { class: "dense" }, table(columns, heat.rows)),
  ];
}

const shareColumn = {
  title: "Share",
  rank: (row) => row.count / row.of,
  cell: (row) => percent(row.count, row.of),
};

function loopStarts(heat) {
  const loops = new Map(rates.map((rate) => [rate.head, rate]));
  const nameOf = (rate) => action(`II ${rate.ii}, ${rate.control}`, () => showRate(rate));
  const begins = (row) => row.percents.findIndex((share) => share > 0);
  heat.rows.sort((a, b) => begins(a) - begins(b));
  return heatMap(heat, {
    title: "Iterations, in time",
    meaning: "The share of cycles in which a static or elastic loop passes one; white is a pause.",
    colour: (share) => `hsl(212 70% ${86 - 52 * share}%)`,
    name: { title: "Loop", cell: (row) => nameOf(loops.get(row.name)) },
    total: numberColumn("Count", (row) => row.count),
  });
}

function waitingTokens(heat) {
  const title = "Waiting tokens, in time";
  if (heat.watched === 0) {
    const why = "No loop is elastic, so no channel has valid and ready wires on which to wait.";
    return [html("h2", {}, title), html("p", {}, why)];
  }
  const users = new Map(links.map((link) => [link.name, boxes[link.to]]));
  const nameOf = (row, unit) =>
    unit ? action(classes(unit.label, unit.detail), () => showBoxes([unit])) : row.name;
  return heatMap(heat, {
    title,
    meaning: "The share of cycles in which a channel of an elastic loop is valid and not ready.",
    colour: heatColour,
    name: {
      title: "Waits at",
      cell: (row) => html("span", { title: row.name }, nameOf(row, users.get(row.name))),
    },
    total: shareColumn,
  });
}

const idleInstances = (heat) =>
  heatMap(heat, {
    title: "Idle instances, in time",
    meaning: "The share of its clock's cycles in which an instance does not fire.",
    colour: heatColour,
    name: { title: "Instance", cell: (row) => unitLink(row.name) },
    total: shareColumn,
  });

function stallsView() {
  if (report.subject === "system") return html("div", {}, idleInstances(report.waits));
  return html(
    "div",
    {},
    report.stalls
      ? stallsByLine(report.stalls)
      : html("p", {}, "Lost cycles are put down to lines only after a run whose calls all pass."),
    report.starts.watched > 0 && loopStarts(report.starts),
    waitingTokens(report.waits),
  );
}
