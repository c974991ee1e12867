// Makes elements. A string among the children always becomes a text node.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    if (name.startsWith("on")) {
      node.addEventListener(name.slice(2), value);
    } else {
      node.setAttribute(name, value);
    }
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) node.append(child);
  }
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const classes = (...names) => names.filter(Boolean).join(" ");
const figure = (value) => (typeof value === "number" ? value.toLocaleString("en-US") : value);
const plural = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
const percent = (part, whole) => `${((100 * part) / (whole || 1)).toFixed(1)}%`;
const sum = (list, of) => list.reduce((total, each) => total + of(each), 0);
const largest = (list, of) => list.reduce((most, each) => Math.max(most, of(each)), 0);
const cut = (text, letters) => (text.length > letters ? text.slice(0, letters - 1) + "…" : text);

/** The value of a rational such as "5/2". */
const rational = (text) => text.split("/").map(Number).reduce((a, b) => a / b);

function groupBy(list, keyOf) {
  const groups = new Map();
  for (const each of list) {
    const key = keyOf(each);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(each);
  }
  return groups;
}

/** Says whether a figure is exact, a bound or an estimate. */
const accuracy = (word) =>
  word && html("span", { class: classes("accuracy", word === "exact" && "exact") }, word);

/** From pale yellow at 0 to dark red at 1. */
const heatColour = (share) => `hsl(${50 - 48 * share} 90% ${90 - 48 * share}%)`;
const heatStyle = (share, colour = heatColour) =>
  `background:${colour(share)};color:${share > 0.65 ? "#fff" : "inherit"}`;

const bar = (share) =>
  html("span", { class: "bar" }, html("span", { style: `width:${100 * share}%` }));

/**
 * A column has a title, a `cell` of a row, and perhaps a `style` of it. With a `rank`, it holds
 * numbers, and a click on its title sorts by them. Rows beyond `most` come on request.
 */
function table(columns, rows, most = 40) {
  const body = html("tbody");
  const classOf = (column) => classes(column.rank && "number", column.class);
  const cell = (column, row) =>
    html("td", { class: classOf(column), style: column.style?.(row) }, column.cell(row));
  const show = (sorted) => {
    body.replaceChildren();
    for (const row of sorted.slice(0, most)) {
      body.append(html("tr", {}, columns.map((column) => cell(column, row))));
    }
    const onclick = () => {
      most = Infinity;
      show(sorted);
    };
    const more = html("button", { class: "link", onclick }, `Show all ${figure(rows.length)}`);
    if (rows.length > most) body.append(html("tr", {}, html("td", { colspan: 2 }, more)));
  };
  const title = ({ title, rank }) => {
    const onclick = () => show([...rows].sort((a, b) => rank(b) - rank(a)));
    return rank ? html("button", { title: "Sort", onclick }, title) : title;
  };
  show(rows);
  const titles = columns.map((column) => html("th", { class: classOf(column) }, title(column)));
  return html("table", {}, html("thead", {}, html("tr", {}, titles)), body);
}

const numberColumn = (title, rank) => ({ title, rank, cell: (row) => figure(rank(row)) });
