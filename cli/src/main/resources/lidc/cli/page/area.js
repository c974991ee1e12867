// The estimated area, by source line, by kind and by inner array.

const RESOURCES = [
  ["LUTs", "luts"],
  ["Flip-flops", "flip_flops"],
  ["DSPs", "dsps"],
  ["Block RAMs", "block_rams"],
];

function areaView() {
  const { area } = report;
  const used = RESOURCES.filter(([, key]) => key === "luts" || area[key] > 0);
  const section = (title, parts, name, ...more) => {
    const rows = parts.filter((part) => used.some(([, key]) => part[key] > 0));
    const most = largest(rows, (part) => part.luts) || 1;
    const columns = [
      { title: "", cell: name },
      { title: "", cell: (part) => bar(part.luts / most) },
      ...used.map(([label, key]) => numberColumn(label, (part) => part[key])),
      ...more,
    ];
    rows.sort((a, b) => b.luts - a.luts);
    return rows.length > 0 && [html("h2", {}, title, accuracy("estimate")), table(columns, rows)];
  };
  const kinds = Object.entries(area.kinds).map(([name, part]) => ({ name, ...part }));
  return html(
    "div",
    {},
    section("Area by kind", kinds, (kind) => kind.name),
    section("Area by source line", area.lines, (line) => placeLink(line) || "no line", {
      title: "",
      class: "wide excerpt",
      cell: (line) => (line.line ? excerpt(line) : "arrays, and the ports that lines share"),
    }),
    section("Inner arrays", area.arrays, (array) => array.name),
  );
}
