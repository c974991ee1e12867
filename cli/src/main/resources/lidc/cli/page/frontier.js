// The designs that explore found worth their cost, as a plot and a table.

function frontierView() {
  const { points, plot, accuracy: trust } = report.frontier;
  const rounded = (value) => (typeof value === "number" ? Math.round(value * 100) / 100 : value);
  const column = (key) => ({
    title: key,
    rank: (point) => rational(String(point[key])),
    cell: (point) => figure(rounded(point[key])),
  });
  const rows = table(
    [
      { title: "", cell: (point) => points.indexOf(point) + 1 },
      ...Object.keys(points[0]).filter((key) => key !== "options").map(column),
      { title: "options", class: "wide", cell: (point) => html("code", {}, point.options) },
    ],
    points,
  );
  const picture = new DOMParser().parseFromString(plot, "image/svg+xml").documentElement;
  return html(
    "div",
    { class: "frontier" },
    html("h2", {}, "Frontier", accuracy(trust)),
    html("p", {}, "A row's options build its design again. The other tabs describe the options as given."),
    picture,
    rows,
  );
}
