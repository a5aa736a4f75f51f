// Sets the crops of two methods, at the rates where they are most alike, on either side of the original.
// It takes the pictures from the galleries, which stay for readers without JavaScript.
(() => {
  "use strict";

  const errorGain = 4;
  const alike = 1.1; // rates within this factor need no warning

  const section = document.getElementById("crops");
  const tool = section.querySelector(".compare");
  const [group, left, right, rate, error] = ["group", "left", "right", "rate", "error"].map((name) => tool.querySelector(`[name=${name}]`));

  const galleries = [...section.querySelectorAll(".gallery")].map((gallery) => {
    const crops = [...gallery.querySelectorAll("[data-method]")].map((tile) => ({
      method: tile.dataset.method, bpp: Number(tile.dataset.bpp), psnr: Number(tile.dataset.psnr), image: tile.querySelector("img"),
    }));
    const methods = [...new Set(crops.map((crop) => crop.method))];
    return { title: gallery.querySelector("h3").textContent, original: gallery.querySelector("figure:not([data-method]) img"), crops, methods };
  }).filter((gallery) => gallery.original && gallery.methods.length > 1);
  if (galleries.length === 0) return;

  const gallery = () => galleries[group.selectedIndex];
  const cropsOf = (select) => gallery().crops.filter((crop) => crop.method === gallery().methods[select.selectedIndex]);
  const ratio = (a, b) => Math.max(a / b, b / a);
  const nearest = (crops, bpp) => crops.reduce((best, crop) => (ratio(crop.bpp, bpp) < ratio(best.bpp, bpp) ? crop : best));

  // offer keeps the choice if it is still to be had.
  function offer(select, labels, otherwise) {
    const kept = labels.indexOf(select.value);
    select.replaceChildren(...labels.map((label) => new Option(label, label)));
    select.selectedIndex = kept < 0 ? otherwise : kept;
  }

  // pairs returns the crops that are each other's nearest in rate, from low to high.
  function pairs() {
    const [lefts, rights] = [cropsOf(left), cropsOf(right)];
    return lefts.map((crop) => [crop, nearest(rights, crop.bpp)]).filter(([a, b]) => nearest(lefts, b.bpp) === a).sort(([a], [b]) => a.bpp - b.bpp);
  }

  function paint(canvas, image) {
    [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
    const context = canvas.getContext("2d", { willReadFrequently: true });
    context.drawImage(image, 0, 0);
    return context;
  }

  function show() {
    const [a, b] = pairs()[rate.selectedIndex];
    const figures = tool.querySelectorAll("figure");
    const caption = (figure, text) => (figure.lastElementChild.textContent = figure.firstElementChild.ariaLabel = text);
    const { original } = gallery();
    const pixels = (context) => context.getImageData(0, 0, original.naturalWidth, original.naturalHeight);
    const truth = pixels(paint(figures[1].firstElementChild, original)).data;
    caption(figures[1], "Original");
    for (const [figure, crop] of [[figures[0], a], [figures[2], b]]) {
      const context = paint(figure.firstElementChild, crop.image);
      caption(figure, `${crop.method}: ${crop.bpp.toFixed(3)} bpp, ${Number.isFinite(crop.psnr) ? `${crop.psnr.toFixed(2)} dB` : "exact"}`);
      if (error.checked) {
        const image = pixels(context);
        image.data.forEach((value, i) => (image.data[i] = i % 4 === 3 ? value : 128 + errorGain * (value - truth[i])));
        context.putImageData(image, 0, 0);
      }
    }
    const excess = ratio(a.bpp, b.bpp);
    const note = tool.querySelector("[role=status]");
    note.className = excess > alike ? "mark" : "note";
    note.textContent = `${(a.bpp > b.bpp ? a : b).method} has ${Math.round(100 * (excess - 1))}% more bits here` +
      `${excess > alike ? ", so the rates are not alike" : ""}. Rate and PSNR are those of all that was coded of the image.`;
  }

  function offerRates() {
    const labels = pairs().map(([a, b]) => `${Math.sqrt(a.bpp * b.bpp).toPrecision(2)} bpp`);
    offer(rate, labels, Math.min(Math.max(rate.selectedIndex, 0), labels.length - 1));
    show();
  }

  function offerMethods() {
    const { methods } = gallery();
    offer(left, methods, 0);
    offer(right, methods, methods.length - 1);
    offerRates();
  }

  group.addEventListener("change", offerMethods);
  for (const select of [left, right]) select.addEventListener("change", offerRates);
  for (const control of [rate, error]) control.addEventListener("change", show);
  addEventListener("load", () => {
    offer(group, galleries.map(({ title }) => title), 0);
    offerMethods();
    tool.hidden = section.querySelector("details").open = false;
  });
})();
