// Each region was laid out with those inside it folded. To unfold one, its column and its layer are
// stretched until it fits, which keeps the order of everything else.

const ITEM_HEIGHT = report.graph?.item_height;
const TERMINAL_SIZE = 2;
const RETURNING = 0.85;

/** A rising function under which each span `from`..`to` gets at least its `size`. */
function stretching(spans) {
  const ramps = [];
  const share = (ramp, at) => Math.min(1, Math.max(0, (at - ramp.from) / (ramp.to - ramp.from)));
  const stretch = (at) => at + sum(ramps, (ramp) => ramp.more * share(ramp, at));
  for (const { from, to, size } of spans.sort((a, b) => b.size - a.size)) {
    const more = size - (stretch(to) - stretch(from));
    if (more > 0) ramps.push({ from, to, more });
  }
  return stretch;
}

/** A region's size and the places of its items, if the regions of `open` are unfolded. */
function arrange(region, open) {
  const items = region.items.map(([kind, subject, left, top, span]) => {
    const inner = kind === "region" && open.has(regions[subject]) && arrange(regions[subject], open);
    const depth = kind === "box" || kind === "region" ? ITEM_HEIGHT : TERMINAL_SIZE;
    const width = inner ? Math.max(span, inner.width) : span;
    const height = inner ? inner.height + ITEM_HEIGHT : depth;
    return { kind, subject, left, top, span, depth, inner, width, height };
  });
  const unfolded = items.filter((item) => item.inner);
  const across = stretching(
    unfolded.map(({ left, span, width }) => ({ from: left, to: left + span, size: width })),
  );
  const down = stretching(
    unfolded.map(({ top, depth, height }) => ({ from: top, to: top + depth, size: height })),
  );
  for (const item of items) {
    item.layer = [down(item.top), down(item.top + item.depth)];
    item.x = (across(item.left) + across(item.left + item.span) - item.width) / 2;
    item.y = (item.layer[0] + item.layer[1] - item.height) / 2;
    item.inset = item.inner ? (item.width - item.inner.width) / 2 : 0;
  }
  return { region, items, across, down, width: across(region.width), height: down(region.height) };
}

/** Where a wire meets an item, and where it then leaves the item's layer. */
function attachment(item, terminal, isBelow, rises) {
  let x = item.x + item.width * (rises ? RETURNING : 0.5);
  let y = item.y + (isBelow ? item.height : 0);
  if (item.inner) {
    const inside = item.inner.items[terminal];
    x = item.x + item.inset + inside.x + inside.width / 2;
    y = item.y + ITEM_HEIGHT + inside.y + (isBelow !== rises ? 0 : inside.height);
  } else if (item.kind === "region") {
    const folded = regions[item.subject];
    x = item.x + (item.width * folded.items[terminal][2]) / folded.width;
  }
  return [[x, y], [x, item.layer[isBelow ? 1 : 0]]];
}

/** The SVG path of a wire, in the direction of its tokens. */
function wirePath(sheet, wire) {
  if (wire.from[0] === wire.to[0]) {
    const { x, y, width, height } = sheet.items[wire.from[0]];
    return `M${x + width},${y + height - 6}c12,4 12,${8 - height} 0,${12 - height}`;
  }
  const [upper, lower] = wire.rises ? [wire.to, wire.from] : [wire.from, wire.to];
  const points = attachment(sheet.items[upper[0]], upper[1], true, wire.rises);
  for (let i = 0; i < wire.bends.length; i += 2) {
    points.push([sheet.across(wire.bends[i]), sheet.down(wire.bends[i + 1])]);
  }
  points.push(...attachment(sheet.items[lower[0]], lower[1], false, wire.rises).reverse());
  if (wire.rises) points.reverse();
  let path = "";
  let last;
  for (const [x, y] of points.map((point) => point.map(Math.round))) {
    if (!last) {
      path = `M${x},${y}`;
    } else if (x !== last.x || y !== last.y) {
      const lead = (y - last.y) * 0.6;
      path += `C${last.x},${last.y + lead} ${x},${y - lead} ${x},${y}`;
    }
    last = { x, y };
  }
  return path;
}
