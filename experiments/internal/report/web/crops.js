// Sets the crops of two methods on either side of the original. It offers only pairs at like rates.
// It takes the pictures from the galleries, which stay for readers without JavaScript.

const errorGain = 4;
const alike = 1.1; // the greatest ratio of like rates

const ratio = (a, b) => Math.max(a / b, b / a);

class Gallery {
  constructor(element) {
    this.title = element.querySelector("h3").textContent;
    this.original = element.querySelector("figure:not([data-method]) img");
    this.crops = [...element.querySelectorAll("[data-method]")].map((tile) => {
      const { method, bpp, psnr } = tile.dataset;
      return { method, bpp: Number(bpp), psnr: Number(psnr), image: tile.querySelector("img") };
    });
    this.methods = [...new Set(this.crops.map((crop) => crop.method))];
  }

  // pairs returns the crops of two methods that have like rates, from low to high.
  pairs(left, right) {
    const of = (method) => this.crops.filter((crop) => crop.method === method);
    const nearest = (a) => least(of(right), (b) => ratio(a.bpp, b.bpp));
    const pairs = of(left).map((a) => [a, nearest(a)]).filter(([a, b]) => ratio(a.bpp, b.bpp) <= alike);
    return pairs.sort(([a], [b]) => a.bpp - b.bpp);
  }

  partners(method) { return this.methods.filter((other) => other !== method && this.pairs(method, other).length > 0); }

  get paired() { return this.methods.filter((method) => this.partners(method).length > 0); }
}

// offer keeps the choice if it is still to be had, and else takes the one at the given place.
function offer(select, labels, place) {
  const kept = labels.indexOf(select.value);
  select.replaceChildren(...labels.map((label) => new Option(label, label)));
  select.selectedIndex = kept < 0 ? clamp(place, 0, labels.length - 1) : kept;
}

function paint(figure, image, caption) {
  const canvas = figure.querySelector("canvas");
  figure.querySelector("figcaption").textContent = canvas.ariaLabel = caption;
  [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
  const context = canvas.getContext("2d", { willReadFrequently: true });
  context.drawImage(image, 0, 0);
  return context;
}

const pixelsOf = (context) => context.getImageData(0, 0, context.canvas.width, context.canvas.height);

function compare(tool, galleries) {
  const names = ["group", "left", "right", "rate", "error"];
  const [group, left, right, rate, error] = names.map((name) => tool.querySelector(`[name=${name}]`));
  const [leftFigure, middle, rightFigure] = tool.querySelectorAll("figure");
  const gallery = () => galleries[group.selectedIndex];
  const pairs = () => gallery().pairs(left.value, right.value);

  function showCrop(figure, crop, truth) {
    const quality = Number.isFinite(crop.psnr) ? `${crop.psnr.toFixed(2)} dB` : "exact";
    const context = paint(figure, crop.image, `${crop.method}: ${crop.bpp.toFixed(3)} bpp, ${quality}`);
    if (!error.checked) return;
    const image = pixelsOf(context);
    image.data.forEach((value, i) => (image.data[i] = i % 4 === 3 ? value : 128 + errorGain * (value - truth[i])));
    context.putImageData(image, 0, 0);
  }

  function show() {
    const [a, b] = pairs()[rate.selectedIndex];
    const truth = pixelsOf(paint(middle, gallery().original, "Original")).data;
    showCrop(leftFigure, a, truth);
    showCrop(rightFigure, b, truth);
    const excess = (100 * (ratio(a.bpp, b.bpp) - 1)).toFixed(1);
    const unpaired = gallery().methods.filter((method) => method !== left.value);
    const absent = unpaired.filter((method) => !gallery().partners(left.value).includes(method));
    tool.querySelector("[role=status]").textContent = `${(a.bpp > b.bpp ? a : b).method} has ${excess}% more bits.` +
      (absent.length > 0 ? ` These have no crop within 10% of any rate of ${left.value}: ${absent.join("; ")}.` : "");
  }

  function offerRates() {
    offer(rate, pairs().map(([a, b]) => `${Math.sqrt(a.bpp * b.bpp).toPrecision(2)} bpp`), rate.selectedIndex);
    show();
  }

  function offerRight() {
    offer(right, gallery().partners(left.value), Infinity);
    offerRates();
  }

  function offerLeft() {
    offer(left, gallery().paired, 0);
    offerRight();
  }

  group.addEventListener("change", offerLeft);
  left.addEventListener("change", offerRight);
  right.addEventListener("change", offerRates);
  for (const control of [rate, error]) control.addEventListener("change", show);
  offer(group, galleries.map(({ title }) => title), 0);
  offerLeft();
  tool.hidden = false;
}

// Pictures can be painted only once they have loaded.
addEventListener("load", () => {
  const all = [...document.querySelectorAll(".gallery")].map((element) => new Gallery(element));
  const galleries = all.filter((gallery) => gallery.original && gallery.paired.length > 0);
  if (galleries.length === 0) return;
  compare(document.querySelector(".compare"), galleries);
  document.querySelector("#crops details").open = false;
});
