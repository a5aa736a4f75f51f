// A Panel is one pair of axes on the screen, whose points can be read by the pointer and by the keyboard.

const reach = 40; // pixels within which the pointer picks a point

class Panel {
  constructor(chart, data, parent) {
    Object.assign(this, { chart, data, picked: null });
    this.element = add(parent, "div", { className: "panel", tabIndex: 0, role: "application" });
    this.element.ariaLabel = `${data.Title}: ${data.Y.Label} against ${data.X.Label}. The arrow keys read its points.`;
    this.title = add(this.element, "h4");
    this.area = add(this.element, "div", { className: "area" });
    this.svg = addShape(this.area, "svg", { "font-family": fontFamily, "aria-hidden": "true" });
    this.yStrip = add(this.area, "div", { className: "y-strip" });
    this.ring = add(this.area, "div", { className: "ring", hidden: true });
    this.readout = add(this.area, "div", { className: "readout", hidden: true });
    new Gestures(this);
    this.listen();
  }

  listen() {
    const { area, element } = this;
    for (const type of ["pointermove", "pointerdown"]) area.addEventListener(type, (event) => this.pickNear(event));
    area.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.pick(null));
    area.addEventListener("dblclick", () => this.chart.resetZoom());
    element.addEventListener("blur", () => this.pick(null));
    element.addEventListener("focus", () => !this.picked && element.matches(":focus-visible") && this.pickFirst());
    element.addEventListener("keydown", (event) => this.press(event));
    new ResizeObserver(() => this.draw()).observe(area);
  }

  // update finds the view: all that a drawing of the panel shows.
  update() {
    const { chart, data } = this;
    const alone = chart.image > 0;
    const all = chart.curves(data, chart.image);
    const curves = all.filter((curve) => chart.shows(curve.index));
    const title = alone ? [data.Title, chart.imageName].filter(Boolean).join(": ") : data.Title;
    const axes = [data.X, alone ? { ...data.Y, Label: data.LabelAlone } : data.Y];
    this.whole = axes.map((axis, d) => {
      const values = curves.flatMap(({ points }) => points.flatMap((p) => (d === 0 ? p[0] : [p[1], ...p.slice(3)])));
      if (axis.Names) values.push(0.7, axis.Names.length + 0.3); // room for the outer names
      const fitted = rangeAround(values.map((value) => placeOf(axis, value)));
      const set = [axis.Min, axis.Max].map((end, i) => (end === null || alone ? fitted[i] : placeOf(axis, end)));
      return set[0] < set[1] ? set : fitted;
    });
    this.view = { title, axes, curves, ranges: this.zoomed(axes, curves) };
    this.title.textContent = title;
    this.element.hidden = alone && all.length === 0;
    if (!curves.some((curve) => curve.points === this.picked?.curve.points)) this.picked = null;
    this.draw();
  }

  // zoomed returns the ranges under the chart's zoom. An axis that it does not set is fitted to what the other shows.
  // A range that would leave the panel empty gives way.
  zoomed(axes, curves) {
    let lines = curves.map(({ points }) => points.map((point) => axes.map((axis, d) => placeOf(axis, point[d]))));
    const kept = axes.map((axis, d) => {
      const range = this.chart.zooms[d].get(axis.Label);
      const clipped = range ? lines.map((line) => clip(line, d, range)) : [];
      if (clipped.every((line) => line.length === 0)) return null;
      lines = clipped;
      return range;
    });
    if (!kept.some(Boolean)) return this.whole;
    return kept.map((range, d) => range ?? rangeAround(lines.flat().map((spot) => spot[d])));
  }

  zoom(ranges) {
    const length = ([low, high]) => high - low;
    // Past this, the ticks could no longer be told apart.
    const isTiny = (range, d) => length(range) < 1e-4 * (this.view.axes[d].Log ? 1 : Math.abs(range[1]));
    if (ranges.some((range, d) => range && isTiny(range, d))) return;
    if (ranges.every((range, d) => range && length(range) > 0.999 * length(this.whole[d]))) this.chart.resetZoom();
    else this.chart.zoom(this.view.axes, ranges);
  }

  draw() {
    const { clientWidth, clientHeight } = this.area;
    if (!this.view || clientWidth === 0) return;
    this.svg.replaceChildren();
    const stressed = this.picked?.curve.key ?? this.chart.stressed;
    this.frame = drawPanel(this.svg, this.view, clientWidth, clientHeight, stressed);
    this.yStrip.style.width = `${this.frame.left}px`;
    this.placeReadout();
  }

  pixelOf(event) {
    const corner = this.area.getBoundingClientRect();
    return [event.clientX - corner.left, event.clientY - corner.top];
  }

  get point() { return this.picked?.curve.points[this.picked.at]; }

  pick(picked) {
    if (picked?.curve.points === this.picked?.curve.points && picked?.at === this.picked?.at) return;
    this.picked = picked;
    if (picked) {
      const [x, y, settingIndex, low, high] = this.point;
      const [xAxis, yAxis] = this.view.axes;
      const setting = this.chart.shared.Settings[settingIndex];
      const lines = [picked.curve.key.Label, `${xAxis.Label}: ${valueText(xAxis, x)}`, `${yAxis.Label}: ${digits(y)}`];
      if (low !== undefined) lines.push(`Over the seeds: ${digits(low)} to ${digits(high)}`);
      if (setting) lines.push(`${low === undefined ? "Setting" : "One seed’s setting"}: ${setting}`);
      this.readout.replaceChildren();
      for (const textContent of lines) add(this.readout, "div", { textContent });
      this.chart.status.textContent = lines.join("; ");
    }
    this.draw();
  }

  // placeReadout keeps to the lower right corner, which rising curves leave free, unless the point is there.
  placeReadout() {
    const { frame, point, ring, readout } = this;
    ring.hidden = readout.hidden = !point || !frame.shows(point);
    if (readout.hidden) return;
    const [x, y] = frame.position(point);
    const left = frame.right - readout.offsetWidth - 4;
    const top = frame.bottom - readout.offsetHeight - 4;
    const covers = x > left - 12 && y > top - 12;
    ring.style.cssText = `left: ${x}px; top: ${y}px`;
    readout.style.cssText = `left: ${left}px; top: ${covers ? frame.top + 4 : top}px`;
  }

  pickNear(event) {
    const [x, y] = this.pixelOf(event);
    let nearest = null;
    let shortest = reach;
    for (const curve of this.view.curves) {
      curve.points.forEach((point, at) => {
        const position = this.frame.position(point);
        const distance = Math.hypot(position[0] - x, position[1] - y);
        if (distance < shortest && this.frame.shows(point)) [nearest, shortest] = [{ curve, at }, distance];
      });
    }
    this.pick(nearest);
  }

  pickFirst() {
    const [curve] = this.view.curves;
    if (curve) this.pick({ curve, at: 0 });
  }

  // stepCurve follows the legend, and takes the point of the nearest x.
  stepCurve(by) {
    const curves = this.view.curves.toSorted((a, b) => a.index - b.index);
    const now = curves.findIndex((curve) => curve.key === this.picked.curve.key);
    const curve = curves.at((now + by) % curves.length);
    const [x] = this.point;
    this.pick({ curve, at: least([...curve.points.keys()], (at) => Math.abs(curve.points[at][0] - x)) });
  }

  stepPoint(by) {
    const { curve, at } = this.picked;
    this.pick({ curve, at: clamp(at + by, 0, curve.points.length - 1) });
  }

  hidePicked() {
    const hidden = this.picked.curve.index;
    this.stepCurve(1);
    this.chart.show((index) => index !== hidden && this.chart.shows(index));
  }

  // zoomToPick puts the picked point in the middle.
  zoomToPick(factor) {
    this.zoom(this.view.ranges.map(([low, high], d) => {
      const centre = placeOf(this.view.axes[d], this.point[d]);
      const half = (factor * (high - low)) / 2;
      return [centre - half, centre + half];
    }));
  }

  press(event) {
    const action = {
      arrowleft: () => this.stepPoint(-1),
      arrowright: () => this.stepPoint(1),
      home: () => this.stepPoint(-Infinity),
      end: () => this.stepPoint(Infinity),
      arrowup: () => this.stepCurve(-1),
      arrowdown: () => this.stepCurve(1),
      "+": () => this.zoomToPick(0.5),
      "=": () => this.zoomToPick(0.5),
      "-": () => this.zoomToPick(2),
      0: () => this.chart.resetZoom(),
      h: () => this.hidePicked(),
      escape: () => this.pick(null),
    }[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (this.picked || event.key === "0" || event.key === "Escape") action();
    else this.pickFirst();
    if (this.picked && !this.frame.shows(this.point)) this.zoomToPick(1);
  }
}
