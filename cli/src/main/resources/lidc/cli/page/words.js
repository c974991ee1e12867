// Schedule words as a chart: a row for each unit, and a column for each cycle.

const MOST_CYCLES = 600;
const MOST_WORDS = 400;

/** A word `u(v)`, whose counts of ten or more are in brackets. */
function parseWord(text) {
  const counts = (part) => (part.match(/\[\d+\]|\d/g) ?? []).map((n) => +n.replace(/\D/g, ""));
  const [once, repeated] = text.split("(").map(counts);
  const at = (cycle) => once[cycle] ?? repeated[(cycle - once.length) % repeated.length];
  return { once, repeated, at };
}

function wordRow({ name, text, word, latency }, cycles, cell) {
  const block = (cycle, length) => `M${cycle * cell + 1},2h${length * cell - 2}v12H${cycle * cell + 1}z`;
  const firings = Array.from({ length: cycles }, (_, cycle) => cycle).filter(word.at);
  const stages = firings.length > 0 && Math.min(latency, cycles - firings[0]);
  const unit = unitsByName.get(name);
  const label = unit && report.subject === "function" ? classes(unit.label, unit.detail) : name;
  const chart = svg(
    "svg",
    { width: cycles * cell, height: 16, class: "cycles", style: `background-size:${cell}px` },
    svg("rect", { class: "start-up", width: word.once.length * cell, height: 16 }),
    stages > 1 && svg("path", { class: "stages", d: block(firings[0], stages) }),
    svg("path", { class: "firings", d: firings.map((cycle) => block(cycle, 1)).join("") }),
    firings
      .filter((cycle) => word.at(cycle) > 1)
      .map((cycle) => svg("text", { class: "count", x: (cycle + 0.5) * cell, y: 12 }, word.at(cycle))),
  );
  return html(
    "tr",
    {},
    html("td", { title: name }, unit ? action(label, () => showBoxes([unit])) : label),
    html("td", {}, unit && report.subject === "function" && placeLink(unit)),
    html("td", {}, chart),
    html("td", { title: text }, html("code", {}, cut(text, 48))),
  );
}

function wordChart(words) {
  if (!words.schedule_found) return html("p", {}, "The start-up or the period is too long to follow.");
  if (words.summarised) {
    const firings = Object.entries(words.k);
    const columns = [{ title: "Name", cell: (row) => row[0] }, numberColumn("Firings in a period", (row) => row[1])];
    return html("div", {}, html("p", {}, "The words are too long to draw."), table(columns, firings));
  }
  const all = Object.entries(words.schedule);
  if (all.length === 0) return html("p", {}, "No unit of this loop computes or takes time.");
  const rows = all
    .slice(0, MOST_WORDS)
    .map(([name, text]) => ({ name, text, word: parseWord(text), latency: words.latencies?.[name] ?? 0 }));
  if (words.latencies) rows.sort((a, b) => a.text.indexOf("1") - b.text.indexOf("1"));
  const needed = largest(rows, ({ word }) => word.once.length + word.repeated.length);
  const wanted = largest(rows, ({ word }) => word.once.length + 2 * word.repeated.length);
  const cycles = Math.min(MOST_CYCLES, Math.max(20, wanted));
  const cell = cycles > 36 ? 9 : 14;
  const ticks = Array.from({ length: Math.ceil(cycles / 5) }, (_, i) =>
    svg("text", { x: 5 * i * cell + 1, y: 12 }, 5 * i));
  const axis = svg("svg", { width: cycles * cell, height: 16 }, ticks);
  return html(
    "div",
    { class: "scrolls" },
    html(
      "table",
      { class: "chart" },
      html("tr", {}, html("th", { colspan: 2 }, "Cycle"), html("th", {}, axis), html("th", {}, "Word")),
      rows.map((row) => wordRow(row, cycles, cell)),
    ),
    all.length > rows.length && html("p", {}, `${plural(all.length - rows.length, "row")} left out.`),
    needed > cycles && html("p", {}, `Only the first ${cycles} cycles are drawn.`),
  );
}

function wordsView() {
  const scheduled = rates.filter((rate) => rate.words);
  const section = (rate) => {
    const { words } = rate;
    const ontoggle = ({ target }) => target.childElementCount === 1 && target.append(wordChart(words));
    const timing = words.p !== undefined && `: start-up ${figure(words.start_up)}, period ${figure(words.p)}`;
    const name = report.files.length > 1 && rate.ii ? placeName(rate) : rate.label;
    return html(
      "details",
      { ontoggle, open: scheduled.length <= 3 || rate.slowest },
      html("summary", {}, html("b", {}, name), timing, accuracy(words.accuracy)),
    );
  };
  return html(
    "div",
    {},
    html("h2", {}, "Schedule"),
    html(
      "p",
      {},
      "A dark cell is a start. The shaded cycles come once, and the rest repeat while nothing outside holds them up.",
      report.subject === "function" && " A pale bar is the latency of the first start.",
    ),
    scheduled.map(section),
  );
}
