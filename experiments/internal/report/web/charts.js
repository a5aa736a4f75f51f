// Replaces each drawing by a live chart: panels that share a legend, a zoom and a choice of image.
// chart.go says what the data mean.

class Chart {
  constructor(article, data, shared) {
    const find = (selector) => article.querySelector(selector);
    Object.assign(this, { data, shared, stressed: null, status: find(".status"), printed: find(".printed input") });
    // Each dimension's ranges, by the label of the axis: panels that show the same quantity zoom together.
    this.zooms = [new Map(), new Map()];
    offerFile(find("button.svg"), () => svgText(this.isLive ? this.drawing() : find(".drawing svg")));
    offerFile(find("button.csv"), () => csvText(this.rows()));
    if (data.Live) this.enliven(find);
  }

  enliven(find) {
    this.boxes = this.data.Keys.map((key, index) => this.addKey(find(".legend"), key, index));
    find(".all").addEventListener("click", () => this.show(() => true));
    find(".none").addEventListener("click", () => this.show(() => false));
    this.reset = find(".reset");
    this.reset.addEventListener("click", () => this.resetZoom());

    this.images = find(".image");
    for (const name of this.data.Images) this.images.add(new Option(name, this.images.length));
    this.images.parentElement.hidden = this.data.Images.length < 2;
    this.images.addEventListener("change", () => this.resetZoom());

    const choose = () => {
      find(".drawing").hidden = this.isLive;
      find(".live").hidden = !this.isLive;
    };
    this.printed.addEventListener("change", choose);
    this.printed.parentElement.hidden = false;
    choose();

    const grid = find(".panels");
    grid.classList.toggle("many", this.data.Panels.length > 6);
    this.panels = this.data.Panels.map((panel) => new Panel(this, panel, grid));
    this.update();
  }

  addKey(legend, key, index) {
    if (key.Group && key.Group !== this.data.Keys[index - 1]?.Group) add(legend, "p", { textContent: key.Group });
    const label = add(legend, "label");
    const box = add(label, "input", { type: "checkbox", checked: true, autocomplete: "off" });
    addSample(addShape(label, "svg", { width: sampleWidth, height: 16, "aria-hidden": "true" }), key, [0, 8]);
    add(label, "span", { textContent: key.Label });
    box.addEventListener("change", () => this.update());
    for (const type of ["mouseenter", "focusin"]) label.addEventListener(type, () => this.stress(key));
    for (const type of ["mouseleave", "focusout"]) label.addEventListener(type, () => this.stress(null));
    return box;
  }

  get isLive() { return this.data.Live && !this.printed.checked; }

  // image counts from 1; 0 stands for all images together.
  get image() { return this.images.selectedIndex; }

  get imageName() { return this.data.Images[this.image - 1]; }

  curves(panel, image) {
    const { Keys } = this.data;
    return panel.Curves[image].map(([index, line]) => ({ index, key: Keys[index], points: this.shared.Lines[line] }));
  }

  shows(index) { return this.boxes[index].checked; }

  show(wanted) {
    this.boxes.forEach((box, index) => (box.checked = wanted(index)));
    this.update();
  }

  stress(key) {
    this.stressed = key;
    for (const panel of this.panels) panel.draw();
  }

  zoom(axes, ranges) {
    ranges.forEach((range, d) => range && this.zooms[d].set(axes[d].Label, range));
    this.update();
  }

  resetZoom() {
    for (const zoom of this.zooms) zoom.clear();
    this.update();
  }

  update() {
    this.reset.disabled = this.zooms.every((zoom) => zoom.size === 0);
    for (const panel of this.panels) panel.update();
  }

  get views() { return this.panels.filter((panel) => !panel.element.hidden).map((panel) => panel.view); }

  drawing() {
    const { data, views } = this;
    const keys = data.Keys.filter((key) => views.some((view) => view.curves.some((curve) => curve.key === key)));
    return drawFigure({ title: data.Title, mark: data.Mark, views, keys, notes: data.Notes ?? [] });
  }

  // rows returns every point of the curves that are shown.
  rows() {
    const printed = (panel) => ({ title: panel.Title, axes: [panel.X, panel.Y], curves: this.curves(panel, 0) });
    const views = this.isLive ? this.views : this.data.Panels.map(printed);
    return views.flatMap(({ title, axes, curves }) => curves.flatMap(({ key, points }) => {
      return points.map(([x, y, setting, low, high]) => new Map([
        ["Panel", title], ["Curve", key.Label], ["Point", this.shared.Settings[setting]],
        [axes[0].Label, axes[0].Names?.[x - 1] ?? x], [axes[1].Label, y],
        ["Least over the seeds", low], ["Greatest over the seeds", high], ["Mark", this.data.Mark],
      ]));
    }));
  }
}

const charts = JSON.parse(document.getElementById("charts").textContent);
document.querySelectorAll(".figure").forEach((article, i) => new Chart(article, charts.Figures[i], charts));
