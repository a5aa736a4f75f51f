// What the page's scripts share. report.html joins them into one module, with this file first and history.js last.
// Labels are the user's, so they enter the page and its downloads as text and never as markup.

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const newShape = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);

function addShape(parent, tag, attributes = {}) {
  const shape = newShape(tag);
  for (const [name, value] of Object.entries(attributes)) {
    shape.setAttribute(name, typeof value === "number" ? hundredths(value) : value);
  }
  return parent.appendChild(shape);
}

const hundredths = (value) => Math.round(100 * value) / 100;
const digits = (value) => String(Number(value.toPrecision(6)));
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const least = (items, score) => items.reduce((best, item) => (score(item) < score(best) ? item : best));
