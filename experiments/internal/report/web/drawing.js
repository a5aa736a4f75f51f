// Draws panels as SVG, for the screen and for the file alike. Lengths are in pixels.

const pixelsPerPoint = 1.6;
const mostMarkers = 14; // on one line, as in the printed figures
const fontFamily = "Liberation Sans,Arial,Helvetica,sans-serif";
const lineHeight = 18;
const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size, weight = "normal") {
  ruler.font = `${weight} ${size}px ${fontFamily}`;
  return ruler.measureText(text).width;
}

// addText squeezes a text that is longer than its room.
function addText(parent, text, room, attributes) {
  const all = { "font-size": 13, ...attributes };
  if (textWidth(text, all["font-size"], all["font-weight"]) > room) {
    Object.assign(all, { textLength: room, lengthAdjust: "spacingAndGlyphs" });
  }
  addShape(parent, "text", all).textContent = text.replace(/[\0-\x1f\ufffe\uffff]/g, " "); // XML has none of these
}

function addLine(parent, key, d) {
  const dashes = (key.Dashes ?? []).map((length) => hundredths(length * pixelsPerPoint)).join(" ") || "none";
  const pen = { stroke: key.Colour, "stroke-width": key.Width * pixelsPerPoint, "stroke-dasharray": dashes };
  addShape(parent, "path", { d, fill: "none", "stroke-linejoin": "round", ...pen });
}

function addMarker(parent, key, [x, y]) {
  if (!key.Marker) return;
  const transform = `translate(${hundredths(x)} ${hundredths(y)}) scale(${pixelsPerPoint})`;
  const ink = { fill: key.Fill, stroke: key.Edge, "stroke-width": key.EdgeWidth };
  addShape(parent, "path", { d: key.Marker, transform, ...ink });
}

const sampleWidth = 42;

function addSample(parent, key, [x, y]) {
  addLine(parent, key, `M${x} ${y}h${sampleWidth}`);
  addMarker(parent, key, [x + sampleWidth / 2, y]);
}

const tickLabel = (axis, value) => (axis.Names ? valueText(axis, value) : digits(value).replace("-", "−"));

// A Frame puts the axes and ranges of a view into a panel of some size.
class Frame {
  constructor({ axes, ranges }, width, height) {
    Object.assign(this, { axes, ranges, top: 6, right: width - 14, bottom: height - 44 });
    this.yTicks = ticks(axes[1], ranges[1], Math.max(3, (this.bottom - this.top) / 34));
    this.left = 32 + Math.max(22, ...this.yTicks.map((value) => textWidth(tickLabel(axes[1], value), 12)));
    this.xTicks = ticks(axes[0], ranges[0], Math.max(3, (this.right - this.left) / 52));
    this.ends = [[this.left, this.right], [this.bottom, this.top]];
  }

  pixel(dimension, value) {
    const [[low, high], [from, to]] = [this.ranges[dimension], this.ends[dimension]];
    return from + ((to - from) * (placeOf(this.axes[dimension], value) - low)) / (high - low);
  }

  // share says how far along an axis a pixel lies, from 0 to 1.
  share(dimension, pixel) {
    const [from, to] = this.ends[dimension];
    return (pixel - from) / (to - from);
  }

  place(dimension, pixel) {
    const [low, high] = this.ranges[dimension];
    return low + (high - low) * this.share(dimension, pixel);
  }

  position([x, y]) { return [this.pixel(0, x), this.pixel(1, y)]; }

  shows(point) { return this.axes.every((axis, d) => isIn(placeOf(axis, point[d]), this.ranges[d])); }
}

function drawAxes(parent, frame) {
  const { left, right, top, bottom, axes } = frame;
  const [width, height] = [right - left, bottom - top];
  const [xAxis, yAxis] = [addShape(parent, "g", { class: "x-axis" }), addShape(parent, "g", { class: "y-axis" })];
  for (const value of frame.xTicks) {
    const x = frame.pixel(0, value);
    addShape(xAxis, "line", { x1: x, x2: x, y1: top, y2: bottom + 4, stroke: "#e0e0e0" });
    const place = { x, y: bottom + 17, "font-size": 12, "text-anchor": "middle" };
    addText(xAxis, tickLabel(axes[0], value), width / frame.xTicks.length, place);
  }
  for (const value of frame.yTicks) {
    const y = frame.pixel(1, value);
    addShape(yAxis, "line", { x1: left - 4, x2: right, y1: y, y2: y, stroke: "#e0e0e0" });
    addText(yAxis, tickLabel(axes[1], value), left, { x: left - 7, y: y + 4, "font-size": 12, "text-anchor": "end" });
  }
  addText(parent, axes[0].Label, width, { x: left + width / 2, y: bottom + 36, "text-anchor": "middle" });
  const transform = `translate(15 ${hundredths(top + height / 2)}) rotate(-90)`;
  addText(parent, axes[1].Label, height, { transform, "text-anchor": "middle" });
  addShape(parent, "rect", { class: "frame", x: left, y: top, width, height, fill: "none", stroke: "#555" });
}

function drawCurve(parent, frame, { key, index, points }) {
  const group = addShape(parent, "g", { class: "curve" });
  addLine(group, key, `M${points.map((point) => frame.position(point).map(hundredths).join(" ")).join("L")}`);
  const shown = points.filter((point) => frame.shows(point));
  const stride = Math.ceil(shown.length / mostMarkers);
  for (const point of shown.filter((_, i) => i % stride === index % stride)) {
    if (point.length > 3) {
      const x = hundredths(frame.pixel(0, point[0]));
      const [low, high] = point.slice(3).map((value) => hundredths(frame.pixel(1, value)));
      const d = `M${x} ${low}m-6 0h12m-6 0V${high}m-6 0h12`;
      addShape(group, "path", { d, fill: "none", stroke: key.Colour });
    }
    addMarker(group, key, frame.position(point));
  }
  return group;
}

// drawPanel returns the frame. If the view has a curve of the stressed key, the others fade behind it.
function drawPanel(parent, view, width, height, stressed) {
  const frame = new Frame(view, width, height);
  drawAxes(parent, frame);
  const box = [frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top].map(hundredths);
  const [x, y] = box;
  const clipped = addShape(parent, "svg", { x, y, width: box[2], height: box[3], viewBox: box.join(" ") });
  const front = view.curves.find((curve) => curve.key === stressed);
  for (const curve of view.curves.filter((other) => other !== front)) {
    const group = drawCurve(clipped, frame, curve);
    if (front) group.setAttribute("opacity", 0.45);
  }
  if (front) drawCurve(clipped, frame, front);
  return frame;
}

function wrap(text, room, size, weight) {
  const lines = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size, weight) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

// drawFigure returns a whole figure for a file, whose layout does not depend on the screen's width.
function drawFigure({ title, mark, views, keys, notes }) {
  const margin = 10;
  const columns = views.length === 4 ? 2 : clamp(views.length, 1, 3);
  const [panelWidth, panelHeight] = columns === 1 ? [600, 440] : [420, 340];
  const room = columns * panelWidth;
  const svg = newShape("svg");
  addShape(svg, "rect", { width: "100%", height: "100%", fill: "#fff" });
  let y = margin;
  const paragraph = (text, size, weight, fill = "#000") => {
    for (const line of wrap(text, room, size, weight)) {
      y += lineHeight;
      addText(svg, line, room, { x: margin, y, "font-size": size, "font-weight": weight, fill });
    }
  };
  paragraph(title, 15, "bold");
  paragraph(mark, 13, "normal", "#8a3300");

  const rowHeight = panelHeight + 2 * lineHeight;
  views.forEach((view, i) => {
    const corner = [margin + (i % columns) * panelWidth, y + Math.floor(i / columns) * rowHeight + 2 * lineHeight];
    const panel = addShape(svg, "g", { transform: `translate(${corner.join(" ")})` });
    const heading = { x: panelWidth / 2 + 20, y: -2, "text-anchor": "middle", "font-weight": "bold" };
    addText(panel, view.title, panelWidth - 60, heading);
    drawPanel(panel, view, panelWidth, panelHeight);
  });
  y += Math.ceil(views.length / columns) * rowHeight;

  let x = Infinity;
  for (const key of keys) {
    const width = Math.min(room, sampleWidth + 6 + textWidth(key.Label, 13));
    if (x + width > margin + room) [x, y] = [margin, y + lineHeight];
    addSample(svg, key, [hundredths(x), y - 4]);
    addText(svg, key.Label, room - sampleWidth - 6, { x: x + sampleWidth + 6, y });
    x += width + 16;
  }
  for (const note of notes) paragraph(note, 12, "normal", "#444");

  const [width, height] = [room + 2 * margin, y + 2 * margin];
  const attributes = { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": fontFamily };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  return svg;
}
