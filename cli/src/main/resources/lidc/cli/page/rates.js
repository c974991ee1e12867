// The interval of each loop and its cause, or the rate of a system or a graph.

const isHeldBack = (rate) => !["none", "inner loop"].includes(rate.limited_by);

function causes(rate) {
  const change = rate.best_change;
  const advice = change && {
    ...change,
    text: `best single change: ${change.text}, for an interval of ${change.period} (estimate)`,
  };
  return noteList([...rate.notes, advice].filter(Boolean));
}

function loopsView() {
  const name = (rate) => (report.files.length > 1 ? placeName(rate) : rate.label);
  const columns = [
    { title: "Loop", cell: (rate) => action(name(rate), () => showRate(rate)) },
    { title: "Interval", rank: (rate) => rational(rate.ii), cell: (rate) => rate.ii },
    { title: "", cell: (rate) => accuracy(rate.accuracy) },
    { title: "Trips", rank: (rate) => rate.trips, cell: (rate) => figure(rate.trips || "varies") },
    { title: "Control", cell: (rate) => rate.control },
    {
      title: "Limited by",
      class: "wide",
      cell: (rate) => [html(isHeldBack(rate) ? "b" : "span", {}, rate.limited_by), causes(rate)],
    },
  ];
  return html(
    "div",
    {},
    html("h2", {}, "Loops"),
    rates.length === 0
      ? html("p", {}, "The circuit has no loop.")
      : [html("p", {}, "The interval is the cycles from one iteration to the next."), table(columns, rates)],
    report.remarks.length > 0 && [html("h2", {}, "Islands and shared operators"), noteList(report.remarks)],
  );
}

function rateView() {
  const [rate] = rates;
  const repetitions = Object.entries(rate.repetitions ?? {});
  return html(
    "div",
    {},
    html("h2", {}, "Rate"),
    html("p", {}, rate.text),
    causes(rate),
    rate.critical_cycle.length > 0 && [
      html("h2", {}, "Critical cycle"),
      html("p", {}, rate.critical_cycle.map((name, i) => [i > 0 && " → ", unitLink(name)])),
    ],
    repetitions.length > 0 && [
      html("h2", {}, "Firings in one iteration", accuracy("exact")),
      table(
        [{ title: "Name", cell: ([name]) => unitLink(name) }, numberColumn("Firings", (row) => row[1])],
        repetitions,
      ),
    ],
  );
}
