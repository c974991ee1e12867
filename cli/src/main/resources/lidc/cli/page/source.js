// The source, one file at a time, with area and stalls in the margin and a card under each loop.

function sourceView() {
  const areas = new Map((report.area?.lines ?? []).map((line) => [lineKey(line), line]));
  const stalls = groupBy(report.stalls?.lines ?? [], lineKey);
  const lostAt = (key) => sum(stalls.get(key) ?? [], (stall) => stall.cycles);
  const mostLuts = largest([...areas.values()], (area) => (area.line ? area.luts : 0));
  const mostLost = hottest(largest([...stalls.keys()], lostAt));
  const ratesAt = groupBy(rates.filter((rate) => !rate.deadlock), lineKey);
  const failuresAt = groupBy(report.failures, lineKey);
  const listing = html("div", { class: "listing" });
  const chooser = html(
    "select",
    { "aria-label": "File", onchange: () => open(report.files[chooser.selectedIndex]) },
    report.files.map(({ file }) => html("option", {}, file)),
  );
  let shown;
  let rows;

  function areaMark(area) {
    if (!area?.luts) return html("span", { class: "mark" });
    const share = (100 * area.luts) / mostLuts;
    const title = `${area.luts} LUTs, ${area.flip_flops} flip-flops, ${area.dsps} DSPs (estimate)`;
    const style = `background:linear-gradient(to left, var(--area) ${share}%, transparent 0)`;
    return html("span", { class: "mark", title, style }, figure(area.luts));
  }

  function stallMark(key) {
    if (!stalls.has(key)) return html("span", { class: "mark" });
    const title = stalls.get(key).map((stall) => `${stall.cycles}: ${stall.text}`).join("\n");
    const style = heatStyle(lostAt(key) / mostLost);
    return html("span", { class: "mark lost", title, style }, figure(lostAt(key)));
  }

  /** The copies of an inlined or unrolled loop that say the same share a card. */
  function cards(key) {
    const alike = groupBy(ratesAt.get(key) ?? [], (rate) => JSON.stringify([rate.text, rate.control, rate.notes]));
    return [...alike.values()].map(([rate, ...copies]) =>
      html(
        "div",
        { class: classes("card", isHeldBack(rate) && "slow") },
        action(rate.text, () => showRate(rate)),
        rate.control && ` · ${rate.control}`,
        copies.length > 0 && ` in ${copies.length + 1} copies`,
        noteList(rate.notes),
      ));
  }

  function row(place, text) {
    const key = lineKey(place);
    const units = boxesByLine.get(key);
    const onclick = () => {
      if (!getSelection().isCollapsed) return;
      mark(place);
      announce("boxes", units);
    };
    const kind = classes("line", units && "built", units?.some((box) => box.critical) && "critical");
    return html(
      "div",
      { class: kind, "data-line": place.line, onclick: units && onclick },
      report.area && areaMark(areas.get(key)),
      report.stalls && stallMark(key),
      html(units ? "button" : "span", { class: "number" }, place.line),
      html("code", {}, text),
    );
  }

  function open(source) {
    shown = source;
    rows = new Map();
    chooser.selectedIndex = report.files.indexOf(source);
    listing.replaceChildren(
      html(
        "div",
        { class: "line heading" },
        report.area && html("span", { class: "mark", title: "estimate" }, "LUTs"),
        report.stalls && html("span", { class: "mark", title: report.stalls.accuracy }, "stalls"),
        html("span", { class: "number" }),
        source.whole ? "" : "Only the lines that the report points at are shown.",
      ),
    );
    for (const [line, text] of source.lines) {
      const place = { file: source.file, line };
      const failures = failuresAt.get(lineKey(place)) ?? [];
      rows.set(line, row(place, text));
      listing.append(
        rows.get(line),
        ...cards(lineKey(place)),
        ...failures.map((failure) => html("div", { class: "card failed" }, failure.text)),
      );
    }
  }

  function mark(place) {
    listing.querySelector(".chosen")?.classList.remove("chosen");
    rows.get(place.line)?.classList.add("chosen");
  }

  follow("line", (place) => {
    const source = report.files.find(({ file }) => file === place.file);
    if (!source) return;
    if (source !== shown) open(source);
    mark(place);
    const top = rows.get(place.line)?.offsetTop ?? listing.scrollTop;
    const seen = top - listing.scrollTop;
    if (seen < 20 || seen > listing.clientHeight * 0.75) {
      listing.scrollTop = top - listing.clientHeight / 3;
    }
  });

  open(report.files[0]);
  const hint = boxes.length > 0 && "Click a line with a dark number to find it in the graph.";
  return html(
    "section",
    { id: "source" },
    html("div", { class: "tools" }, chooser, html("span", { class: "hint" }, hint)),
    listing,
  );
}
