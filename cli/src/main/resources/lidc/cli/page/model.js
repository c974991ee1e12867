// The document, what is looked up in it, and the events by which the views follow each other.

const report = JSON.parse(document.getElementById("document").textContent);
const rates = report.rates ?? [];
const { regions = [], boxes = [], links = [] } = report.graph ?? {};

/** Tells apart the lines of all files, for anything that has a `file` and a `line`. */
const lineKey = (place) => `${place.line}:${place.file}`;

const lineTexts = new Map(
  report.files.flatMap(({ file, lines }) =>
    lines.map(([line, text]) => [lineKey({ file, line }), text])),
);
const boxesByLine = groupBy(boxes, lineKey);
const unitsByName = new Map(
  boxes.filter((box) => box.look !== "channel").map((box) => [box.name, box]),
);

/** The regions around a box or a region, from the innermost on. */
function regionsAround(inner) {
  const around = [];
  for (let at = regions[inner.region ?? inner.parent]; at; at = regions[at.parent]) around.push(at);
  return around;
}

const criticalUnits = new Set(rates.flatMap((rate) => rate.critical_cycle ?? []));
const criticalChannels = new Set(
  rates.flatMap((rate) => (rate.critical_cycle?.length > 0 ? rate.critical_channels : [])),
);

for (const region of regions) region.boxes = [];
for (const box of boxes) {
  box.critical = (box.look === "channel" ? criticalChannels : criticalUnits).has(box.name);
  for (const region of regionsAround(box)) {
    region.boxes.push(box);
    region.critical ||= box.critical;
  }
}

/** "line" shows a place in the source; "boxes" and "region" show those in the graph. */
const events = new EventTarget();
const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
const follow = (name, action) => events.addEventListener(name, (event) => action(event.detail));

const placeName = ({ file, line }) => (report.files.length > 1 ? `${file}:${line}` : `line ${line}`);

const action = (label, onclick) => html("button", { class: "link", onclick }, label);

/** Leads to a line, if the page has it. */
function placeLink(place) {
  if (!place.line) return "";
  return lineTexts.has(lineKey(place))
    ? action(placeName(place), () => announce("line", place))
    : placeName(place);
}

const excerpt = (place) => html("code", {}, (lineTexts.get(lineKey(place)) ?? "").trim());

function noteList(notes) {
  const item = (note) => html("li", {}, note.line ? [placeLink(note), ": "] : "", note.text);
  return html("ul", { class: "notes" }, notes.map(item));
}

function showBoxes(chosen) {
  if (chosen[0]?.line) announce("line", chosen[0]);
  announce("boxes", chosen);
}

const unitLink = (name) =>
  unitsByName.has(name) ? action(name, () => showBoxes([unitsByName.get(name)])) : name;

function showRate(rate) {
  if (rate.line) announce("line", rate);
  announce("region", regions[rate.region ?? 0]);
}
