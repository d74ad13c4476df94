// Paints one panel on a canvas. Twin of ../_still.py.

const SERIF = '"STIX Two Text", STIXGeneral, "Times New Roman", Times, serif';
const SIZE = 17;

function setFont(context, [, style, level]) {
  context.font = `${style === "plain" ? "" : style} ${SIZE * (level ? 0.72 : 1)}px ${SERIF}`;
}

function runWidths(context, runs) {
  return runs.map((run) => {
    setFont(context, run);
    return context.measureText(run[0]).width;
  });
}

function paintLabel(context, { label, x, y, half }, theme) {
  const widths = runWidths(context, label.runs);
  context.strokeStyle = theme ? "rgba(17,17,17,0.8)" : "rgba(255,255,255,0.8)";
  context.fillStyle = label.colour[theme];
  context.lineWidth = 3;
  for (const write of ["strokeText", "fillText"]) {
    let left = x - half + 2;
    label.runs.forEach((run, i) => {
      setFont(context, run);
      context[write](run[0], left, y + SIZE * (0.28 + [0.2, 0, -0.38][run[2] + 1]));
      left += widths[i];
    });
  }
}

function paintPhotograph(context, item, camera) {
  const bytes = Uint8ClampedArray.from(atob(item.rgba), (letter) => letter.charCodeAt(0));
  const photo = new OffscreenCanvas(item.columns, item.rows);
  photo.getContext("2d").putImageData(new ImageData(bytes, item.columns), 0, 0);
  const [[left, top], [right, bottom]] = item.points.map(camera.see);
  context.imageSmoothingEnabled = false;
  context.drawImage(photo, left, top, right - left, bottom - top);
}

function paintPiece(context, { kind, points, colour, opacity = 1, width }) {
  context.beginPath();
  if (kind === "dot") context.arc(points[0][0], points[0][1], Math.abs(width) / 2, 0, 2 * Math.PI);
  else for (const [x, y] of points) context.lineTo(x, y);
  context.globalAlpha = opacity;
  context.fillStyle = context.strokeStyle = colour;
  if (kind !== "line") {
    context.closePath();
    context.fill();
  }
  if (kind !== "dot" && opacity === 1) {
    context.lineWidth = kind === "line" ? width : 0.6; // closes the seams between opaque faces
    context.stroke();
  }
}

function paintPanel(canvas, panel, width, orbit, theme) {
  const camera = makeCamera(panel, width, orbit), density = window.devicePixelRatio || 1;
  const size = [camera.width, camera.height].map((side) => Math.round(side * density));
  if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
  const context = canvas.getContext("2d");
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, camera.width + 1, camera.height + 1);
  context.lineCap = context.lineJoin = "round";
  for (const item of panel.items) if (item.kind === "image") paintPhotograph(context, item, camera);
  const pieces = project(panel, camera, theme);
  for (const piece of pieces) paintPiece(context, piece);
  context.globalAlpha = 1;
  const measure = (label) => runWidths(context, label.runs).reduce((a, b) => a + b, 0);
  for (const label of place(panel, camera, pieces, measure)) paintLabel(context, label, theme);
}
