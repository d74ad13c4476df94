// From a panel's items to flat pieces on the screen. Twin of ../_project.py.

const LIGHT = [-0.35, -0.55, 0.76];
const DASH = 5, GAP = 5, LONGEST = 14;

// `orbit` is how far the viewer has dragged from the scene's own view, in degrees.
function makeCamera(panel, width, orbit) {
  const [across, up] = panel.reach;
  const height = (width * up) / across, scale = width / (2 * across);
  const view = panel.dim === 3 ? panel.view.map((angle, i) => angle + orbit[i]) : [-90, 90];
  const [azimuth, elevation] = view.map((angle) => (angle * Math.PI) / 180);
  const ca = Math.cos(azimuth), sa = Math.sin(azimuth);
  const ce = Math.cos(elevation), se = Math.sin(elevation);
  const rows = [[-sa, ca, 0], [se * ca, se * sa, -ce], [ce * ca, ce * sa, se]];
  const shift = [width / 2, height / 2, 0].map((s, i) => s - scale * dot(rows[i], panel.centre));
  const see = (point) => rows.map((row, i) => scale * dot(row, point) + shift[i]);
  return { width, height, scale, rows, see };
}

const span = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);

function arrowhead(path, width) {
  const total = path.slice(1).reduce((sum, point, i) => sum + span(path[i], point), 0);
  if (total < 1) return [path, null];
  const tip = path.at(-1), shaft = [...path];
  let left = Math.min(6 + 2.6 * width, 0.7 * total), last;
  while ((last = span(shaft.at(-2), shaft.at(-1))) < left) {
    left -= last;
    shaft.pop();
  }
  const base = between(shaft.pop(), shaft.at(-1), left / last);
  const dx = 0.36 * (base[1] - tip[1]), dy = 0.36 * (tip[0] - base[0]);
  const corner = (side) => [base[0] + side * dx, base[1] + side * dy, base[2]];
  return [[...shaft, base], [tip, corner(1), corner(-1)]];
}

function* segments(path, dashed, longest) {
  let travelled = 0;
  for (let k = 1; k < path.length; k++) {
    const a = path[k - 1], b = path[k], length = span(a, b);
    if (dashed && length > 0 && length < 1e4) {
      for (let start = -(travelled % (DASH + GAP)); start < length; start += DASH + GAP) {
        const ends = [Math.max(start, 0), Math.min(start + DASH, length)];
        if (start + DASH > 0) yield ends.map((end) => between(a, b, end / length));
      }
    } else {
      const count = Math.min(Math.max(Math.ceil(length / longest), 1), 100);
      for (let i = 0; i < count; i++) {
        yield [between(a, b, i / count), between(a, b, (i + 1) / count)];
      }
    }
    travelled += length;
  }
}

function shaded(colour, normal) {
  const shade = 0.58 + 0.42 * Math.max(0, dot(normal, LIGHT));
  const channels = [1, 3, 5].map((i) => Math.round(shade * parseInt(colour.slice(i, i + 2), 16)));
  return `rgb(${channels})`;
}

function* piecesOf(item, camera, solid, theme) {
  const points = item.points.map(camera.see), colour = item.colour[theme];
  const { width, opacity } = item;
  if (item.kind === "stroke") {
    const [shaft, head] = item.head ? arrowhead(points, width) : [points, null];
    for (const segment of segments(shaft, item.dashed, solid ? LONGEST : Infinity)) {
      yield { kind: "line", points: segment, colour, width };
    }
    if (head) yield { kind: "head", points: head, colour, opacity: 1, width: 0 };
  } else if (item.kind === "dots") {
    for (const point of points) yield { kind: "dot", points: [point], colour, width: 2 * item.size };
  } else if (item.kind === "ball") {
    const [x, y, z] = points[0], r = item.radius * camera.scale;
    const rim = Array.from({ length: 72 }, (_, i) => (i * Math.PI) / 36)
      .map((t) => [x + r * Math.cos(t), y + r * Math.sin(t), z]);
    yield { kind: "face", points: rim, colour, opacity, normal: [0, 0, 1], area: Math.PI * r * r };
    for (let i = 0; i < 72; i++) {
      yield { kind: "line", points: [rim[i], rim[(i + 1) % 72]], colour, width: 0.8 };
    }
  } else if (item.kind === "faces") {
    for (const face of item.faces) {
      const corners = face.map((i) => points[i]);
      const { normal, area } = normalOf(corners);
      const tint = item.shaded ? shaded(colour, normal) : colour;
      if (area > 0.01 || !solid) {
        yield { kind: "face", points: corners, colour: tint, opacity, normal, area };
      }
    }
  }
}

function project(panel, camera, theme) {
  const solid = panel.dim === 3;
  const pieces = panel.items.flatMap((item) => [...piecesOf(item, camera, solid, theme)]);
  return solid ? backToFront(pieces) : pieces;
}
