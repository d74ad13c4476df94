// The page round the canvases: layout, read-outs, orbiting, and the link to the kernel.

const KEYS = { ArrowLeft: [8, 0], ArrowRight: [-8, 0], ArrowUp: [0, -8], ArrowDown: [0, 8] };

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

const typeset = (runs) =>
  runs.map(([text, style, level]) =>
    element(["sub", "span", "sup"][level + 1], style.replace(/\w+/g, "rotlib-$&"), text));

// 0 on a light page and 1 on a dark one, judged by the colour of the text round the figure.
function themeOf(node) {
  const [red, green, blue] = getComputedStyle(node).color.match(/[\d.]+/g) ?? [0, 0, 0];
  return Number(+red + +green + +blue > 384);
}

function readoutCells({ runs, cells, colour }, theme) {
  const name = element("div", "rotlib-name", ...typeset(runs));
  name.style.color = colour[theme];
  if (cells.length === 1 && cells[0].length === 1) return [name, element("div", "", cells[0][0])];
  const entries = cells.flat().map((text) => element("span", "", text));
  const matrix = element("div", "rotlib-matrix", ...entries);
  matrix.style.gridTemplateColumns = `repeat(${cells[0].length}, minmax(3em, auto))`;
  return [name, matrix];
}

function makePanel(turn, home) {
  const canvas = element("canvas", ""), title = element("div", "rotlib-title");
  canvas.setAttribute("role", "img");
  canvas.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
  let last = null;
  canvas.onpointerdown = (event) => {
    if (event.button !== 0 || !canvas.classList.contains("rotlib-solid")) return;
    last = event;
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!last) return;
    turn(0.5 * (last.clientX - event.clientX), 0.5 * (event.clientY - last.clientY));
    last = event;
  };
  canvas.onpointerup = canvas.onpointercancel = () => (last = null);
  canvas.ondblclick = home;
  canvas.onkeydown = (event) => {
    if (event.key === "Home") home();
    else if (event.key in KEYS) turn(...KEYS[event.key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  return { canvas, title, node: element("div", "rotlib-panel", title, canvas) };
}

function render({ model, el }) {
  const row = element("div", "rotlib-panels"), readouts = element("div", "rotlib-readouts");
  const root = element("div", "rotlib-figure", row, readouts);
  el.append(root);
  const views = [];
  let figure = null, orbit = [0, 0], request = 0, kept = 0, hidden = false;

  // However many changes arrive within a frame, only the newest is painted.
  const repaint = () => (request ||= requestAnimationFrame(paint));

  function turn(azimuth, elevation) {
    const start = figure?.panels.find((panel) => panel.dim === 3)?.view[1] ?? 0;
    orbit = [orbit[0] + azimuth, clamp(orbit[1] + elevation, -90 - start, 90 - start)];
    repaint();
  }

  function home() {
    orbit = [0, 0];
    repaint();
  }

  function paint() {
    request = 0;
    figure ??= JSON.parse(model.get("figure"));
    const room = root.clientWidth, theme = themeOf(root), { panels } = figure;
    // The observer below calls again when a hidden figure is shown, but it misses one that is
    // hidden for only part of a frame, as JupyterLab does to change its theme. So look twice.
    if (!room && !hidden) repaint();
    hidden = !room;
    if (hidden) return;
    while (views.length > panels.length) views.pop().node.remove();
    while (views.length < panels.length) {
      views.push(makePanel(turn, home));
      row.append(views.at(-1).node);
    }
    readouts.replaceChildren(...figure.readouts.flatMap((line) => readoutCells(line, theme)));
    // Read-outs get room to spare and never narrow, or each new minus sign would shift the page.
    if (readouts.offsetWidth > kept) kept = readouts.offsetWidth + 30;
    readouts.style.minWidth = `min(100%, ${kept}px)`;
    // As the still painter's panel_widths, but in a narrow window the panels shrink a little,
    // then the read-outs go below them, and then the panels wrap.
    const aspects = panels.map(({ reach }) => reach[0] / reach[1]);
    const total = aspects.reduce((a, b) => a + b), full = Math.min(380, 720 / total);
    const fits = [room - kept - 13, room].map((free) => (free - 12 * (panels.length - 1)) / total);
    const height = Math.min(full, fits.find((fit) => fit >= 0.7 * full) ?? full);
    const titled = panels.some((panel) => panel.title.length);
    panels.forEach((panel, i) => {
      const { canvas, title } = views[i], solid = panel.dim === 3;
      const width = Math.floor(Math.min(aspects[i] * height, room));
      title.hidden = !titled;
      title.replaceChildren(...typeset(panel.title));
      title.style.width = canvas.style.width = `${width}px`;
      canvas.classList.toggle("rotlib-solid", solid);
      canvas.tabIndex = solid ? 0 : -1;
      const help = solid ? " Drag or use the arrow keys to look round; Home goes back." : "";
      canvas.setAttribute("aria-label", panel.alt + help);
      paintPanel(canvas, panel, width, orbit, theme);
    });
  }

  model.on("change:figure", () => {
    figure = null;
    repaint();
  });
  model.on("change:resets", home);
  const resized = new ResizeObserver(repaint), themed = new MutationObserver(repaint);
  resized.observe(root);
  themed.observe(document.body, { attributeFilter: ["data-jp-theme-name", "class"] });
  window.addEventListener("resize", repaint); // zooming changes the pixel density
  return () => {
    cancelAnimationFrame(request);
    resized.disconnect();
    themed.disconnect();
    window.removeEventListener("resize", repaint);
  };
}

export default { render };
