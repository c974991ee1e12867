// The head of the page, and the tabs beside the source. A tab is built when it is first shown.

function heading() {
  const slowest = rates.find((rate) => rate.slowest || (rate.period && !rate.deadlock));
  const estimate = ([label, key]) => ({ label, value: report.area[key], accuracy: "estimate" });
  const facts = [
    slowest?.ii && { ...slowest, label: "longest inner interval", value: slowest.ii },
    slowest?.period && { ...slowest, label: "throughput", value: slowest.throughput },
    ...report.facts,
    ...(report.area ? RESOURCES.map(estimate).filter((fact) => fact.value > 0) : []),
  ].filter(Boolean);
  const fact = ({ label, value, accuracy: trust }) =>
    html("div", {}, html("dt", {}, label), html("dd", {}, figure(value), accuracy(trust)));
  const failure = (check) =>
    html(
      "div",
      { class: "failure", role: "alert" },
      html("b", {}, "A check failed"),
      noteList([check, ...check.notes]),
    );
  const title = report.title ?? report.files[0].file;
  const verdict = report.failures.length === 0 && report.verdict;
  document.title = `${title}: lidc ${report.command}`;
  return html(
    "header",
    {},
    html("div", {}, html("h1", {}, title), html("p", {}, `lidc ${report.command}. `, verdict)),
    html("dl", {}, facts.map(fact)),
    report.failures.map(failure),
  );
}

function tabs() {
  const strip = html("nav", { role: "tablist" });
  const element = html("section", { id: "views" }, strip);
  const selectors = new Map();

  function add(name, build, shown) {
    const id = name.toLowerCase();
    const panel = html("div", { class: "panel", id, role: "tabpanel", hidden: true });
    const tab = html("button", { id: `tab-${id}`, role: "tab", onclick: select }, name);
    function select() {
      for (const other of strip.children) other.setAttribute("aria-selected", other === tab);
      for (const other of element.querySelectorAll(".panel")) other.hidden = other !== panel;
      if (!panel.hasChildNodes()) {
        panel.append(build());
        shown?.();
      }
    }
    selectors.set(name, select);
    strip.append(tab);
    element.append(panel);
  }

  if (report.frontier) add("Frontier", frontierView);
  if (boxes.length > 0) {
    const graph = graphView(() => selectors.get("Graph")());
    add("Graph", () => graph.element, graph.shown);
  }
  if (report.subject === "function") add("Loops", loopsView);
  else if (rates.length > 0) add("Rate", rateView);
  if (report.graph?.left_out) add("Graph", () => html("p", {}, report.graph.left_out));
  if (rates.some((rate) => rate.words)) add("Schedule", wordsView);
  if (report.waits) add("Stalls", stallsView);
  if (report.area) add("Area", areaView);
  return { element: selectors.size > 0 && element, showFirst: [...selectors.values()][0] };
}

const views = tabs();
document.body.append(heading(), html("main", {}, sourceView(), views.element));
views.showFirst?.();
const opening = [...report.failures, ...rates.filter((rate) => rate.slowest), ...rates, ...regions];
const openingLine = opening.find((place) => place.line);
if (openingLine) announce("line", openingLine);
