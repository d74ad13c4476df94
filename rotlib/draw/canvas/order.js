// Back-to-front order for flat pieces. Twin of ../_order.py, which explains the method.
// A point is [right, down, towards the viewer], in pixels.

const TOUCHING = 0.05;

function normalOf(points) {
  let x = 0, y = 0, z = 0;
  points.forEach((a, i) => {
    const b = points[(i + 1) % points.length];
    x += (a[1] - b[1]) * (a[2] + b[2]);
    y += (a[2] - b[2]) * (a[0] + b[0]);
    z += (a[0] - b[0]) * (a[1] + b[1]);
  });
  const size = Math.hypot(x, y, z);
  const scale = size ? (z < 0 ? -1 : 1) / size : 0;
  return { normal: [x * scale, y * scale, z * scale], area: size / 2 };
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const between = (a, b, t) =>
  [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])];

// What is left of a piece where the heights of its points are positive.
function part(piece, heights) {
  const points = [];
  piece.points.forEach((point, i) => {
    if (heights[i] >= 0) points.push(point);
    const j = (i + 1) % heights.length;
    if (heights[i] * heights[j] < 0 && (j || piece.kind !== "line")) {
      points.push(between(point, piece.points[j], heights[i] / (heights[i] - heights[j])));
    }
  });
  return { ...piece, points };
}

const middleOfHead = ([tip, left, right]) => between(tip, between(left, right, 0.5), 2 / 3);

function depth(piece) {
  const mean = piece.points.reduce((sum, point) => sum + point[2], 0) / piece.points.length;
  return Math.round(2 * (mean + (piece.kind === "dot" ? 12 : 0)));
}

function backToFront(pieces) {
  const ordered = [];
  const stack = [[false, pieces]];
  while (stack.length) {
    const [done, group] = stack.pop();
    const faces = group.filter((piece) => piece.kind === "face");
    if (done || !faces.length) {
      const rest = group.filter((piece) => piece.kind !== "face");
      rest.sort((a, b) => depth(a) - depth(b));
      for (const piece of faces.concat(rest)) ordered.push(piece);
      continue;
    }
    const wall = faces.reduce((best, face) => (face.area > best.area ? face : best));
    const offset = dot(wall.normal, wall.points[0]);
    const far = [], within = [], near = [];
    for (const piece of group) {
      let behind = false, ahead = false;
      for (const point of piece.kind === "head" ? [middleOfHead(piece.points)] : piece.points) {
        const height = dot(wall.normal, point) - offset;
        behind ||= height < -TOUCHING;
        ahead ||= height > TOUCHING;
      }
      if (piece === wall || (piece.kind === "face" && !behind && !ahead)) {
        within.push(piece);
      } else if (behind && ahead) {
        const heights = piece.points.map((point) => dot(wall.normal, point) - offset);
        far.push(part(piece, heights.map((height) => -height)));
        near.push(part(piece, heights));
      } else {
        (behind ? far : near).push(piece);
      }
    }
    stack.push([false, near], [true, within], [false, far]);
  }
  return ordered;
}
