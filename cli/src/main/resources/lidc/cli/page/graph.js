// The circuit as a graph. Only what is unfolded is drawn, anew after each change.

const PITCH = 6.7;
const LEGIBLE = 0.72;
const DISTANT = 0.3;
const FEW_BOXES = 70;
const FEW_REGIONS = 4;

function legend() {
  const used = new Set(boxes.map((box) => box.look));
  const isCircuit = report.subject === "function";
  const looks = [
    ["operator", { function: "operator", system: "instance", graph: "actor" }[report.subject]],
    ["memory", "access"],
    ["buffer", "buffer"],
    ["channel", "channel and its buffer"],
    ["steering", "steering"],
    ["port", "port"],
  ].filter(([look]) => used.has(look));
  const wires = [
    ["critical", "critical cycle"],
    ...(isCircuit ? [["condition", "condition"], ["token", "token"]] : []),
  ];
  const swatch = (shape, text) =>
    html("span", {}, svg("svg", { width: 20, height: 12 }, shape), text);
  const rectangle = (look) =>
    svg("g", { class: `sample ${look}` }, svg("rect", { x: 1, y: 1, width: 18, height: 10, rx: 2 }));
  return html(
    "div",
    { class: "legend" },
    looks.map(([look, text]) => swatch(rectangle(look), text)),
    wires.map(([kind, text]) => swatch(svg("path", { class: `stroke ${kind}`, d: "M0,6h20" }), text)),
  );
}

const regionsIn = (region) =>
  region.items.filter(([kind]) => kind === "region").map(([, inner]) => regions[inner]);

/** A menu of all regions, each under its parent. */
function outline() {
  const listed = [];
  for (const waiting = [regions[0]]; waiting.length > 0; ) {
    listed.push(waiting.pop());
    waiting.push(...regionsIn(listed.at(-1)).reverse());
  }
  const entry = (region) =>
    html("option", {}, "\u2003".repeat(regionsAround(region).length), classes(region.label, region.detail));
  const onchange = ({ target }) => {
    const region = listed[target.selectedIndex - 1];
    target.selectedIndex = 0;
    if (region.line) announce("line", region);
    announce("region", region);
  };
  const title = html("option", { disabled: true, selected: true }, "Go to a region");
  return html("select", { id: "outline", "aria-label": "Region", onchange }, title, listed.map(entry));
}

function arrowheads() {
  const shape = { viewBox: "0 0 6 6", refX: 5.5, refY: 3, markerWidth: 6, markerHeight: 6 };
  const head = (kind) =>
    svg(
      "marker",
      { ...shape, id: `head-${kind}`, orient: "auto", markerUnits: "userSpaceOnUse" },
      svg("path", { d: "M0,0L6,3L0,6z" }),
    );
  return svg("defs", {}, ["plain", "critical", "chosen"].map(head));
}

function caption(label, detail, letters, attributes) {
  const first = cut(label, letters);
  const room = letters - first.length - 1;
  return svg(
    "text",
    { y: ITEM_HEIGHT / 2 + 4, ...attributes },
    svg("tspan", { class: "label" }, first),
    detail && room > 0 && ` ${cut(detail, room)}`,
  );
}

function bounds(areas) {
  const [x, y] = ["x", "y"].map((side) => areas.reduce((at, a) => Math.min(at, a[side]), Infinity));
  const width = largest(areas, (area) => area.x + area.width) - x;
  return { x, y, width, height: largest(areas, (area) => area.y + area.height) - y };
}

function graphView(bringToFront) {
  const scene = svg("g", { id: "scene" });
  const canvas = svg("svg", { id: "canvas", tabindex: 0 }, arrowheads(), scene);
  const status = html("div", { id: "status" });
  const eye = camera(canvas, scene, adapt);
  const open = new Set();
  /** Where each box and region is in the scene, if it is drawn. */
  const places = new Map();
  let chosen = new Set();
  /** Those of the open regions, each with the most that it may grow. */
  let handles = [];

  /** From afar, lines keep their width, and the names of large regions their size. */
  function adapt(scale) {
    scene.classList.toggle("distant", scale < DISTANT);
    for (const { handle, most } of handles) {
      const growth = Math.max(1, Math.min(most, LEGIBLE / scale));
      handle.setAttribute("transform", `scale(${growth})`);
    }
  }

  function drawBox(box, { x, y, width, height }) {
    const onclick = () => {
      if (box.line) announce("line", box);
      choose([box], 0);
    };
    const kind = classes("box", box.look, box.critical && "critical", chosen.has(box) && "chosen");
    const isRound = ["buffer", "channel"].includes(box.look);
    return svg(
      "g",
      { class: kind, transform: `translate(${x} ${y})`, "data-line": box.line, onclick },
      svg("title", {}, `${box.name}\n${box.about}`),
      svg("rect", { width, height, rx: isRound ? height / 2 : 3 }),
      caption(box.label, box.detail, Math.round((width - 14) / PITCH), { x: width / 2 }),
    );
  }

  function drawRegion(region, item, origin) {
    const { x, y, width, height, inner, inset, span } = item;
    const onclick = () => {
      const before = places.get(region);
      if (!open.delete(region)) open.add(region);
      if (region.line) announce("line", region);
      draw();
      eye.keep(before, places.get(region));
    };
    const kind = classes(
      "region",
      inner ? "open" : "folded",
      region.critical && "critical",
      !inner && region.boxes.some((box) => chosen.has(box)) && "chosen",
    );
    const inside = inner && drawSheet(inner, origin.x + inset, origin.y + ITEM_HEIGHT);
    const detail = classes(region.detail, `(${region.boxes.length})`);
    const letters = Math.round(span / PITCH) - 1;
    const handle = svg(
      "g",
      { class: "handle", onclick },
      svg("title", {}, `${plural(region.boxes.length, "unit")}; click to ${inner ? "" : "un"}fold`),
      svg("rect", { width: span, height: ITEM_HEIGHT, rx: 4 }),
      caption(`${inner ? "−" : "+"} ${region.label}`, detail, letters, { x: 7 }),
    );
    if (inner) handles.push({ handle, most: Math.min(width / span, height / ITEM_HEIGHT / 4) });
    return svg(
      "g",
      { class: kind, transform: `translate(${x} ${y})`, "data-label": region.label },
      inner && svg("rect", { class: "frame", width, height, rx: 4 }),
      inner && svg("g", { transform: `translate(${inset} ${ITEM_HEIGHT})` }, inside),
      handle,
    );
  }

  function drawWire(sheet, wire) {
    const carried = wire.links.map((link) => links[link]);
    const end = sheet.items[wire.to[0]];
    const kind = classes(
      "stroke wire",
      carried.some((link) => link.load === "data") ? "data" : carried[0].load,
      carried.some((link) => criticalChannels.has(link.name)) && "critical",
      carried.some((link) => chosen.has(boxes[link.from]) || chosen.has(boxes[link.to])) && "chosen",
      end.kind !== "outlet" && !end.inner && "ends",
    );
    return svg("path", { class: kind, d: wirePath(sheet, wire) });
  }

  /** Frames are translucent, so the wires that lead into them can lie below everything. */
  function drawSheet(sheet, left, top) {
    const [frames, fronts] = [[], []];
    for (const item of sheet.items) {
      const place = { x: left + item.x, y: top + item.y, width: item.width, height: item.height };
      if (item.kind === "box") {
        places.set(boxes[item.subject], place);
        fronts.push(drawBox(boxes[item.subject], item));
      } else if (item.kind === "region") {
        places.set(regions[item.subject], place);
        (item.inner ? frames : fronts).push(drawRegion(regions[item.subject], item, place));
      }
    }
    return [sheet.region.wires.map((wire) => drawWire(sheet, wire)), frames, fronts];
  }

  function draw() {
    const whole = arrange(regions[0], open);
    places.clear();
    handles = [];
    places.set(regions[0], { x: 0, y: 0, width: whole.width, height: whole.height });
    scene.replaceChildren(svg("g", {}, drawSheet(whole, 0, 0)));
    eye.zoom(1);
  }

  /** Shows the first of these that is legible as a whole, or else the middle of the last. */
  function look(...areas) {
    const area = areas.find((each) => eye.scaleFor(each) >= LEGIBLE);
    const whole = places.get(regions[0]);
    const scale = Math.min(area ? eye.scaleFor(area) : LEGIBLE, area === whole ? Infinity : 1);
    eye.centre(area ?? areas.at(-1), scale, whole);
  }

  const reveal = (inner) => regionsAround(inner).forEach((region) => open.add(region));
  const placesOf = (some) => some.map((each) => places.get(each)).filter(Boolean);
  const fit = () => eye.centre(places.get(regions[0]));

  function choose(some, current) {
    const box = some[current];
    const step = (by) => () => {
      const next = (current + by + some.length) % some.length;
      reveal(some[next]);
      choose(some, next);
      eye.centre(places.get(some[next]), 1);
    };
    chosen = new Set(some);
    draw();
    status.replaceChildren(
      html(
        "span",
        {},
        some.length > 1 && [
          html("button", { onclick: step(-1), title: "Previous unit" }, "‹"),
          ` ${current + 1} of ${some.length} `,
          html("button", { onclick: step(1), title: "Next unit" }, "›"),
          " ",
        ],
        html("code", {}, box.name),
        box.line && [" at ", placeLink(box)],
        `: ${box.about}`,
      ),
    );
  }

  function showRegion(region) {
    const critical = region.boxes.filter((box) => box.critical);
    const own = critical.filter((box) => regionsAround(box).find((at) => at.line) === region);
    [region, ...own.slice(0, 1)].forEach(reveal);
    open.add(region);
    draw();
    const [whole, frame, cycle] = [places.get(regions[0]), places.get(region), placesOf(critical)];
    if (cycle.length > 0) look(whole, frame, bounds(cycle), cycle[0]);
    else if (eye.scaleFor(frame) >= LEGIBLE) look(whole, frame);
    else eye.centre(frame);
  }

  /** Unfolds the smallest regions, from the outside in, while little is on show. */
  function openFew() {
    const waiting = [regions[0]];
    for (let shown = 0; waiting.length > 0; ) {
      const region = waiting.sort((a, b) => b.boxes.length - a.boxes.length).pop();
      shown += region.items.filter(([kind]) => kind === "box" || kind === "region").length;
      if (shown > FEW_BOXES && region !== regions[0]) return;
      open.add(region);
      waiting.push(...regionsIn(region));
    }
  }

  follow("region", (region) => {
    bringToFront();
    showRegion(region);
  });
  follow("boxes", (some) => {
    bringToFront();
    const homes = new Set(some.map((box) => box.region));
    (homes.size <= FEW_REGIONS ? some : some.slice(0, 1)).forEach(reveal);
    choose(some, 0);
    look(places.get(regions[0]), bounds(placesOf(some)), places.get(some[0]));
  });

  const tool = (id, label, onclick, title) => html("button", { id, onclick, title }, label);
  const foldTo = (wanted) => () => {
    open.clear();
    wanted.forEach((region) => open.add(region));
    draw();
    fit();
  };
  const tools = html(
    "div",
    { class: "tools" },
    tool("zoom-in", "+", () => eye.zoom(1.3), "Zoom in"),
    tool("zoom-out", "−", () => eye.zoom(1 / 1.3), "Zoom out"),
    tool("fit", "Fit", fit),
    regions.length > 1 && tool("fold", "Fold all", foldTo([])),
    regions.length > 1 && tool("unfold", "Unfold all", foldTo(regions)),
    regions.length > 1 && outline(),
    legend(),
  );
  status.append(html("span", { class: "hint" }, "Drag to move, and scroll to zoom. Click a unit for its line."));
  return {
    element: html("div", { class: "graph" }, tools, canvas, status),
    shown() {
      openFew();
      const slowest = regions[rates.find((rate) => rate.slowest)?.region ?? 0];
      const isWorthALook = slowest.boxes.length <= FEW_BOXES || slowest.boxes.some((box) => box.critical);
      showRegion(isWorthALook ? slowest : regions[0]);
    },
  };
}
