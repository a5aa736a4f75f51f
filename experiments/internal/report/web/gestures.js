// Turns drags and pinches on a panel into zooms. A zoom has a range for each dimension, or null where it sets none.

const shortestDrag = 8; // pixels
const shortestPinch = 20; // closer fingers would zoom by leaps

class Gestures {
  constructor(panel) {
    const { area } = panel;
    Object.assign(this, { panel, pointers: new Map(), box: add(area, "div", { className: "box", hidden: true }) });
    area.addEventListener("pointerdown", (event) => this.down(event));
    area.addEventListener("pointermove", (event) => this.move(event));
    area.addEventListener("pointerup", (event) => this.up(event));
    area.addEventListener("pointercancel", () => this.end());
  }

  down(event) {
    if (event.button !== 0) return;
    this.panel.area.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, { to: this.panel.pixelOf(event) });
    // Each new finger starts the gesture afresh.
    for (const pointer of this.pointers.values()) pointer.from = pointer.to;
    this.frame = this.panel.frame;
    this.box.hidden = true;
  }

  move(event) {
    const pointer = this.pointers.get(event.pointerId);
    if (!pointer) return;
    pointer.to = this.panel.pixelOf(event);
    if (this.pointers.size > 1) this.panel.zoom(this.pinched(...this.pointers.values()));
    else this.showBox(this.dragged(pointer));
  }

  up(event) {
    const pointer = this.pointers.get(event.pointerId);
    const spans = pointer && this.pointers.size === 1 ? this.dragged(pointer) : [];
    if (spans.some(Boolean)) {
      const range = (span, d) => span.map((pixel) => this.frame.place(d, pixel)).sort((a, b) => a - b);
      this.panel.zoom(spans.map((span, d) => span && range(span, d)));
    }
    this.end();
  }

  end() {
    this.pointers.clear();
    this.box.hidden = true;
  }

  // dragged returns the pixels that a drag spans in each dimension. One that starts on an axis,
  // or runs nearly parallel to it, has null for the other.
  dragged({ from, to }) {
    const { left, right, top, bottom } = this.frame;
    const spans = [[left, right], [top, bottom]].map(([low, high], d) => {
      return [from[d], to[d]].map((pixel) => clamp(pixel, low, high)).sort((a, b) => a - b);
    });
    const lengths = spans.map(([low, high]) => high - low);
    const onAxis = [from[1] > bottom, from[0] < left];
    return spans.map((span, d) => {
      const strays = onAxis[1 - d] || (!onAxis[d] && lengths[d] < lengths[1 - d] / 5);
      return strays || lengths[d] < shortestDrag ? null : span;
    });
  }

  showBox(spans) {
    const [left, right] = spans[0] ?? [this.frame.left, this.frame.right];
    const [top, bottom] = spans[1] ?? [this.frame.top, this.frame.bottom];
    this.box.hidden = !spans.some(Boolean);
    this.box.style.cssText = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
  }

  // pinched keeps what was between the fingers between them, so two fingers also move the view.
  pinched(a, b) {
    const gap = (when) => Math.max(shortestPinch, Math.hypot(a[when][0] - b[when][0], a[when][1] - b[when][1]));
    const factor = gap("from") / gap("to");
    return this.frame.ranges.map(([low, high], d) => {
      const held = this.frame.place(d, (a.from[d] + b.from[d]) / 2);
      const share = this.frame.share(d, (a.to[d] + b.to[d]) / 2);
      const length = factor * (high - low);
      return [held - share * length, held + (1 - share) * length];
    });
  }
}
