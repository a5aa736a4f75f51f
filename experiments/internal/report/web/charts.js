// Replaces each drawing by a live chart. chart.go says what the data mean.
// Labels are the user's, so they enter the page as text and never as markup.
(() => {
  "use strict";

  const pixelsPerPoint = 1.6;
  const mostMarkers = 14; // on one line, as in the drawings
  const reach = 40; // pixels within which the pointer picks a point
  const ticksFont = "12px system-ui, sans-serif";

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function addShape(parent, tag, attributes) {
    const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    return parent.appendChild(shape);
  }

  function addSample(parent, key) {
    const svg = addShape(parent, "svg", { viewBox: "-13 -5 26 10", width: 26 * pixelsPerPoint, height: 10 * pixelsPerPoint, "aria-hidden": true });
    addShape(svg, "path", { d: "M-13 0H13", stroke: key.Colour, "stroke-width": key.Width, "stroke-dasharray": (key.Dashes ?? [0]).join(" ") });
    if (key.Marker) addShape(svg, "path", { d: key.Marker, fill: key.Fill, stroke: key.Edge, "stroke-width": key.EdgeWidth });
  }

  const digits = (value) => String(Number(value.toPrecision(6)));

  // A scale maps an axis to where it is linear, and back.
  const scaleOf = (axis) => (axis.Log ? { to: Math.log, from: Math.exp } : { to: (v) => v, from: (v) => v });

  function limits(axis, values) {
    const { to, from } = scaleOf(axis);
    if (values.length === 0) return [from(0), from(1)];
    const low = to(values.reduce((a, b) => Math.min(a, b)));
    const high = to(values.reduce((a, b) => Math.max(a, b)));
    const margin = high - low > 1e-9 * Math.abs(high) ? 0.05 * (high - low) : Math.max(0.05 * Math.abs(high), 0.05);
    return [from(low - margin), from(high + margin)];
  }

  function scaled(axis, range, centre, factor) {
    const { to, from } = scaleOf(axis);
    const half = ((to(range[1]) - to(range[0])) * factor) / 2;
    return [from(to(centre) - half), from(to(centre) + half)];
  }

  // uPlot's own logarithmic ticks are too few within a decade or two.
  function logTicks(low, high) {
    const ticks = [];
    if (high / low < 8) {
      const rough = (high - low) / 6;
      const unit = 10 ** Math.floor(Math.log10(rough));
      const step = unit * [1, 2, 5, 10].find((m) => m * unit >= rough);
      for (let i = Math.ceil(low / step); i * step <= high; i++) ticks.push(i * step);
      return ticks;
    }
    const decades = Math.log10(high / low);
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += Math.ceil(decades / 8)) {
      for (const digit of decades < 3 ? [1, 2, 5] : [1]) ticks.push(digit * 10 ** power);
    }
    return ticks.filter((tick) => tick >= low && tick <= high);
  }

  function axisOptions(axis, scale, space) {
    const options = {
      scale, space, label: axis.Label, labelSize: 20, labelFont: "13px system-ui, sans-serif", font: ticksFont, stroke: "#1b1b1b", gap: 3,
      size: scale === "x" ? 26 : (_, labels) => 12 + 7 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
      grid: { stroke: "#e8e8e8", width: 1 }, ticks: { stroke: "#555", width: 1, size: 4 },
      values: (_, ticks) => ticks.map((tick) => digits(tick).replace("-", "−")),
    };
    return axis.Log ? { ...options, splits: (_, __, low, high) => logTicks(low, high), filter: (_, ticks) => ticks } : options;
  }

  // A Panel is one pair of axes. uPlot keeps its scales, axes and the dragged box; the
  // curves are drawn here, since each has its own rates and the marker that it has in print.
  class Panel {
    constructor(chart, data, parent) {
      Object.assign(this, { chart, data, zoom: null, picked: null });
      this.element = add(parent, "div", { className: "panel", tabIndex: 0, role: "application" });
      this.element.ariaLabel = `${data.Title}: ${data.Y.Label} against ${data.X.Label}. The arrow keys read its points.`;
      this.title = add(this.element, "h4", { textContent: data.Title });
      this.fit();
      const scale = (axis, name) => ({ time: false, distr: axis.Log ? 3 : 1, range: () => (this.zoom ?? this.whole)[name] });
      this.plot = new uPlot({
        mode: 2, ...this.size(), padding: [8, 12, 0, 0], legend: { show: false },
        scales: { x: scale(data.X, "x"), y: scale(data.Y, "y") },
        axes: [axisOptions(data.X, "x", 55), axisOptions(data.Y, "y", 30)],
        series: [{}, { facets: [{ scale: "x", auto: true }, { scale: "y", auto: true }], paths: () => null }],
        cursor: { x: false, y: false, points: { show: false }, dataIdx: () => null, drag: { x: true, y: true, dist: 8, setScale: false }, bind: { dblclick: () => null } },
        hooks: { draw: [(plot) => this.draw(plot)], setSelect: [() => this.zoomToBox()] },
      }, this.corners(), this.element);
      this.ring = add(this.plot.over, "div", { className: "ring", hidden: true });
      this.readout = add(this.plot.over, "div", { className: "readout", hidden: true });
      this.listen();
    }

    listen() {
      const { over } = this.plot;
      for (const type of ["pointermove", "pointerdown"]) over.addEventListener(type, (event) => this.pickNear(event));
      over.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.pick(null));
      over.addEventListener("dblclick", () => this.setZoom(null));
      this.element.addEventListener("blur", () => this.pick(null));
      this.element.addEventListener("focus", () => this.picked || !this.element.matches(":focus-visible") || this.pickFirst());
      this.element.addEventListener("keydown", (event) => this.press(event));
      // Resizing within the observer would call it again at once.
      new ResizeObserver(() => requestAnimationFrame(() => this.element.clientWidth && this.plot.setSize(this.size()))).observe(this.element);
    }

    size() {
      const width = this.element.clientWidth || 400;
      return { width, height: Math.round(Math.min(0.85 * width, 520)) };
    }

    get curves() { return this.data.Curves[this.chart.image].filter((curve) => this.chart.shows(curve.Key)); }

    fit() {
      const points = this.curves.flatMap((curve) => curve.Points);
      this.whole = { x: limits(this.data.X, points.map((p) => p[0])), y: limits(this.data.Y, points.flatMap((p) => [p[1], ...p.slice(3)])) };
    }

    // corners are all the data that uPlot sees.
    corners() { return [null, [this.whole.x, this.whole.y]]; }

    update() {
      // The label of a pooled PSNR is untrue of one image.
      const { Y, LabelAlone, Title, Curves } = this.data;
      const alone = this.chart.image > 0;
      this.plot.axes[1].label = this.labelY = alone ? LabelAlone : Y.Label;
      this.title.textContent = alone ? [Title, this.chart.data.Images[this.chart.image - 1]].filter(Boolean).join(": ") : Title;
      this.element.hidden = alone && Curves[this.chart.image].length === 0;
      if (this.picked && !this.curves.includes(this.picked.curve)) this.picked = null;
      this.fit();
      this.plot.setData(this.corners());
    }

    setZoom(zoom) {
      // Past this, the ticks could no longer be told apart.
      if (zoom && [zoom.x, zoom.y].some(([low, high]) => high - low < 1e-4 * Math.abs(high))) return;
      this.zoom = zoom;
      this.plot.setData(this.corners());
    }

    zoomToBox() {
      const { plot } = this;
      const { left, top, width, height } = plot.select;
      plot.setSelect({ width: 0, height: 0 }, false);
      if (width < 8 || height < 8) return;
      this.setZoom({ x: [plot.posToVal(left, "x"), plot.posToVal(left + width, "x")], y: [plot.posToVal(top + height, "y"), plot.posToVal(top, "y")] });
    }

    // zoomToPick keeps the picked point in the middle, until the whole would fit again.
    zoomToPick(factor) {
      if (!this.picked) return;
      const [x, y] = this.picked.curve.Points[this.picked.index];
      const now = this.zoom ?? this.whole;
      const level = (this.zoom?.level ?? (this.zoom ? 0.25 : 1)) * factor;
      this.setZoom(level >= 1 ? null : { level, x: scaled(this.data.X, now.x, x, factor), y: scaled(this.data.Y, now.y, y, factor) });
    }

    draw(plot) {
      const { ctx, bbox } = plot;
      const stressed = this.picked?.curve.Key ?? this.chart.stressed;
      const curves = this.curves.sort((a, b) => (a.Key === stressed) - (b.Key === stressed));
      const fades = curves.some((curve) => curve.Key === stressed);
      ctx.save();
      ctx.beginPath();
      ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
      ctx.clip();
      for (const curve of curves) {
        ctx.globalAlpha = fades && curve.Key !== stressed ? 0.45 : 1;
        this.drawCurve(plot, curve);
      }
      ctx.restore();
      this.placeReadout();
    }

    drawCurve(plot, { Key, Points }) {
      const { ctx } = plot;
      const key = this.chart.data.Keys[Key];
      const unit = pixelsPerPoint * uPlot.pxRatio;
      const toX = (v) => plot.valToPos(v, "x", true);
      const toY = (v) => plot.valToPos(v, "y", true);
      Object.assign(ctx, { strokeStyle: key.Colour, lineWidth: key.Width * unit, lineJoin: "round", lineCap: "butt" });
      ctx.setLineDash((key.Dashes ?? []).map((length) => length * unit));
      ctx.beginPath();
      for (const [x, y] of Points) ctx.lineTo(toX(x), toY(y));
      ctx.stroke();
      ctx.setLineDash([]);
      const marker = new Path2D(key.Marker);
      const stride = Math.ceil(Points.length / mostMarkers);
      for (const [x, y, , low, high] of Points.filter((_, i) => i % stride === Key % stride)) {
        ctx.save();
        ctx.translate(toX(x), toY(y));
        ctx.scale(unit, unit);
        if (low !== undefined) {
          const [from, to] = [low, high].map((v) => (toY(v) - toY(y)) / unit);
          ctx.lineWidth = 0.6;
          ctx.stroke(new Path2D(`M0 ${from}V${to}M-3.6 ${from}h7.2M-3.6 ${to}h7.2`));
        }
        Object.assign(ctx, { fillStyle: key.Fill, strokeStyle: key.Edge, lineWidth: key.EdgeWidth });
        ctx.fill(marker);
        ctx.stroke(marker);
        ctx.restore();
      }
    }

    // position is in the page's pixels, from the corner of the frame.
    position([x, y]) { return [this.plot.valToPos(x, "x"), this.plot.valToPos(y, "y")]; }

    isVisible(point) {
      const { x, y } = this.zoom ?? this.whole;
      return point[0] >= x[0] && point[0] <= x[1] && point[1] >= y[0] && point[1] <= y[1];
    }

    pick(picked) {
      if (picked?.curve === this.picked?.curve && picked?.index === this.picked?.index) return;
      this.picked = picked;
      if (picked) {
        const [x, y, setting, low, high] = picked.curve.Points[picked.index];
        const lines = [this.chart.data.Keys[picked.curve.Key].Label, `${this.data.X.Label}: ${digits(x)}`, `${this.labelY}: ${digits(y)}`];
        if (low !== undefined) lines.push(`Over the seeds: ${digits(low)} to ${digits(high)}`);
        if (this.chart.data.Settings[setting]) lines.push(`${low === undefined ? "Setting" : "One seed’s setting"}: ${this.chart.data.Settings[setting]}`);
        this.readout.replaceChildren();
        for (const textContent of lines) add(this.readout, "div", { textContent });
        this.chart.status.textContent = lines.join("; ");
      }
      this.plot.redraw(false);
    }

    // placeReadout keeps to the lower right corner, which rising curves leave free, unless the point is there.
    placeReadout() {
      if (!this.readout) return;
      const point = this.picked?.curve.Points[this.picked.index];
      this.ring.hidden = this.readout.hidden = !point || !this.isVisible(point);
      if (this.readout.hidden) return;
      const [x, y] = this.position(point);
      const { clientWidth, clientHeight } = this.plot.over;
      const { offsetWidth, offsetHeight } = this.readout;
      Object.assign(this.ring.style, { left: `${x}px`, top: `${y}px` });
      const covers = x > clientWidth - offsetWidth - 16 && y > clientHeight - offsetHeight - 16;
      Object.assign(this.readout.style, covers ? { top: "4px", bottom: "" } : { top: "", bottom: "4px" });
    }

    pickNear(event) {
      const frame = this.plot.over.getBoundingClientRect();
      let nearest = null;
      let least = reach;
      for (const curve of this.curves) {
        curve.Points.forEach((point, index) => {
          const [x, y] = this.position(point);
          const distance = Math.hypot(frame.left + x - event.clientX, frame.top + y - event.clientY);
          if (distance < least && this.isVisible(point)) [nearest, least] = [{ curve, index }, distance];
        });
      }
      this.pick(nearest);
    }

    pickFirst() {
      const [curve] = this.curves;
      if (curve) this.pick({ curve, index: 0 });
    }

    // stepCurve follows the legend, and takes the point of the nearest x.
    stepCurve(by) {
      const curves = this.curves.sort((a, b) => a.Key - b.Key);
      const [x] = this.picked.curve.Points[this.picked.index];
      const curve = curves.at((curves.indexOf(this.picked.curve) + by) % curves.length);
      const gaps = curve.Points.map((point) => Math.abs(point[0] - x));
      this.pick({ curve, index: gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b))) });
    }

    stepPoint(by) {
      const { curve, index } = this.picked;
      this.pick({ curve, index: Math.max(0, Math.min(index + by, curve.Points.length - 1)) });
    }

    hidePicked() {
      const { Key } = this.picked.curve;
      this.stepCurve(1);
      this.chart.show((key) => key !== Key && this.chart.shows(key));
    }

    press(event) {
      const action = {
        arrowleft: () => this.stepPoint(-1), arrowright: () => this.stepPoint(1),
        home: () => this.stepPoint(-Infinity), end: () => this.stepPoint(Infinity),
        arrowup: () => this.stepCurve(-1), arrowdown: () => this.stepCurve(1),
        "+": () => this.zoomToPick(0.5), "=": () => this.zoomToPick(0.5), "-": () => this.zoomToPick(2), 0: () => this.setZoom(null),
        h: () => this.hidePicked(), escape: () => this.pick(null),
      }[event.key.toLowerCase()];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      if (this.picked || event.key === "0" || event.key === "Escape") action();
      else this.pickFirst();
      if (this.picked && !this.isVisible(this.picked.curve.Points[this.picked.index])) this.zoomToPick(1);
    }
  }

  // A Chart is a figure: panels that share a legend and a choice of image.
  class Chart {
    constructor(article, data) {
      const find = (selector) => article.querySelector(selector);
      Object.assign(this, { data, image: 0, stressed: null, status: find(".status") });
      this.boxes = data.Keys.map((key, index) => this.addKey(find(".legend"), key, index));
      find(".all").addEventListener("click", () => this.show(() => true));
      find(".none").addEventListener("click", () => this.show(() => false));

      const images = find(".image");
      for (const name of data.Images) add(images, "option", { textContent: name });
      images.parentElement.hidden = data.Images.length < 2;
      images.addEventListener("change", () => {
        this.image = images.selectedIndex;
        for (const panel of this.panels) panel.zoom = null;
        this.update();
      });

      const printed = find(".printed input");
      const choose = () => {
        find(".drawing").hidden = !printed.checked;
        find(".live").hidden = printed.checked;
      };
      printed.addEventListener("change", choose);
      printed.checked = find(".printed").hidden = false;
      choose();

      // All panels must stand in the grid before one can know its width.
      const grid = find(".panels");
      grid.classList.toggle("many", data.Panels.length > 6);
      this.panels = data.Panels.map((panel) => new Panel(this, panel, grid));
      for (const panel of this.panels) panel.plot.setSize(panel.size());
      this.update();
    }

    addKey(legend, key, index) {
      if (key.Group && key.Group !== this.data.Keys[index - 1]?.Group) add(legend, "p", { textContent: key.Group });
      const label = add(legend, "label");
      const box = add(label, "input", { type: "checkbox", checked: true });
      addSample(label, key);
      add(label, "span", { textContent: key.Label });
      box.addEventListener("change", () => this.update());
      for (const type of ["mouseenter", "focusin"]) label.addEventListener(type, () => this.stress(index));
      for (const type of ["mouseleave", "focusout"]) label.addEventListener(type, () => this.stress(null));
      return box;
    }

    shows(key) { return this.boxes[key].checked; }

    show(wanted) {
      this.boxes.forEach((box, key) => (box.checked = wanted(key)));
      this.update();
    }

    stress(key) {
      this.stressed = key;
      for (const panel of this.panels) panel.plot.redraw(false);
    }

    update() { for (const panel of this.panels) panel.update(); }
  }

  for (const data of document.querySelectorAll(".figure > script")) new Chart(data.parentElement, JSON.parse(data.textContent));
})();
