// Hands out files that the page itself holds, so that it serves as well when it was mailed alone.

function save(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// unpack undoes what download.go did.
function unpack(base64) {
  const bytes = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

const svgText = (svg) => `${new XMLSerializer().serializeToString(svg)}\n`;

// csvCell keeps a spreadsheet from running text as a formula, as fileio.GuardCell does.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^[=+\-@\t\r']/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// csvText takes a Map for each row, from a column's heading to its cell. Columns without a cell are left out.
function csvText(rows) {
  const filled = rows.flatMap((row) => [...row].filter(([, cell]) => cell !== undefined && cell !== ""));
  const used = new Set(filled.map(([heading]) => heading));
  const header = [...new Set(rows.flatMap((row) => [...row.keys()]))].filter((heading) => used.has(heading));
  const grid = [header, ...rows.map((row) => header.map((heading) => row.get(heading)))];
  return grid.map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}

function offerFile(button, content) {
  button.addEventListener("click", async () => save(button.dataset.file, await content()));
}

for (const button of document.querySelectorAll("[data-gzip]")) offerFile(button, () => unpack(button.dataset.gzip));
for (const sheet of document.querySelectorAll(".sheet")) {
  offerFile(sheet.querySelector("button.svg"), () => svgText(sheet.querySelector("svg")));
}
for (const buttons of document.querySelectorAll(".take")) buttons.hidden = false;
