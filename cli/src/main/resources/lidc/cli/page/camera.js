// Pans and zooms a scene inside its canvas, by mouse, touch and keys.

function camera(canvas, scene, onScale) {
  const LEAST_SCALE = 0.005;
  const MOST_SCALE = 4;
  const MOST_FITTED = 1.5;
  const MARGIN = 16;
  const view = { x: 0, y: 0, scale: 1 };
  let grip;
  let dragged = false;

  function move(dx, dy) {
    view.x += dx;
    view.y += dy;
    scene.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
    onScale(view.scale);
  }

  function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
    const scale = Math.min(MOST_SCALE, Math.max(LEAST_SCALE, view.scale * factor));
    const growth = scale / view.scale - 1;
    view.scale = scale;
    move((view.x - x) * growth, (view.y - y) * growth);
  }

  const scaleFor = (area) =>
    Math.min(
      MOST_FITTED,
      (canvas.clientWidth - 2 * MARGIN) / area.width,
      (canvas.clientHeight - 2 * MARGIN) / area.height,
    );

  /** Puts an area as near the middle as it can be without blank canvas beyond the `whole`. */
  function centre(area, scale = scaleFor(area), whole = area) {
    view.scale = Math.max(LEAST_SCALE, scale);
    const offset = (start, size, room) => {
      const spare = room - whole[size] * view.scale;
      const first = -whole[start] * view.scale;
      const wanted = room / 2 - (area[start] + area[size] / 2) * view.scale;
      return spare > 2 * MARGIN
        ? first + spare / 2
        : Math.max(first + spare - MARGIN, Math.min(first + MARGIN, wanted));
    };
    view.x = offset("x", "width", canvas.clientWidth);
    view.y = offset("y", "height", canvas.clientHeight);
    move(0, 0);
  }

  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const { left, top } = canvas.getBoundingClientRect();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      zoom(Math.exp(-pixels / 500), event.clientX - left, event.clientY - top);
    },
    { passive: false },
  );
  canvas.addEventListener("pointerdown", (event) => {
    grip = event;
    dragged = false;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!grip || !event.buttons || event.pointerId !== grip.pointerId) return;
    const [dx, dy] = [event.clientX - grip.clientX, event.clientY - grip.clientY];
    if (!dragged && Math.hypot(dx, dy) < 4) return;
    dragged = true;
    canvas.setPointerCapture(event.pointerId);
    grip = event;
    move(dx, dy);
  });
  canvas.addEventListener("pointerup", () => (grip = undefined));
  canvas.addEventListener("click", (event) => dragged && event.stopPropagation(), true);
  const keys = new Map([
    ["+", () => zoom(1.3)],
    ["-", () => zoom(1 / 1.3)],
    ["ArrowLeft", () => move(60, 0)],
    ["ArrowRight", () => move(-60, 0)],
    ["ArrowUp", () => move(0, 60)],
    ["ArrowDown", () => move(0, -60)],
  ]);
  canvas.addEventListener("keydown", (event) => keys.get(event.key)?.());

  /** Keeps in its place on the screen what has moved in the scene. */
  const keep = (before, after) =>
    move((before.x - after.x) * view.scale, (before.y - after.y) * view.scale);

  return { zoom, scaleFor, centre, keep };
}
