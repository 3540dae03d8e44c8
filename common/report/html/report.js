"use strict";
// Paints each set of pictures from its stencil values, and shows the values under the pointer.

const MAX_IN_LEGEND = 32;

function colourOf(value) {
  const index = value === 0 ? 0 : 1 + (value - 1) % 255;
  return parseInt(document.body.dataset.palette.slice(6 * index, 6 * index + 6), 16);
}

async function decode(canvas) {
  const packed = Uint8Array.from(atob(canvas.dataset.pixels), letter => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = await new Response(stream).arrayBuffer();
  const values = canvas.dataset.bits > 8 ? new Uint16Array(bytes) : new Uint8Array(bytes);
  const width = Number(canvas.dataset.width), height = Number(canvas.dataset.height);
  // Rows count from the bottom, as in GL.
  const at = (x, y) => (x < width && y < height ? values[y * width + x] : null);
  return {width, height, values, at};
}

function paint(canvas, width, height, colourAt) {
  canvas.width = width;
  canvas.height = height;
  const picture = new ImageData(width, height);
  const pixels = new DataView(picture.data.buffer);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      pixels.setUint32(4 * ((height - 1 - y) * width + x), colourAt(x, y) * 256 + 255);
  }
  canvas.getContext("2d").putImageData(picture, 0, 0);
}

function addToLegend(legend, colour, text) {
  const swatch = document.createElement("i");
  swatch.style.background = "#" + colour.toString(16).padStart(6, "0");
  legend.append(swatch, " " + text);
}

async function show(set) {
  const canvases = [...set.querySelectorAll("canvas")];
  const [expected, actual] = await Promise.all(canvases.slice(0, 2).map(decode));
  const width = Math.max(expected.width, actual.width, 1);
  const height = Math.max(expected.height, actual.height, 1);
  const colours = new Map([[null, 0xffffff]]);
  [expected, actual].forEach((image, side) => {
    for (const value of new Set(image.values))
      colours.set(value, colourOf(value));
    paint(canvases[side], width, height, (x, y) => colours.get(image.at(x, y)));
  });
  paint(canvases[2], width, height, (x, y) =>
    expected.at(x, y) !== actual.at(x, y) ? 0xff30ff : expected.at(x, y) ? 0x404040 : 0);

  const legend = set.querySelector(".key");
  const values = [...colours.keys()].filter(value => value !== null).sort((a, b) => a - b);
  addToLegend(legend, 0xff30ff, "differs");
  for (const value of values.slice(0, MAX_IN_LEGEND))
    addToLegend(legend, colours.get(value), value);
  if (values.length > MAX_IN_LEGEND)
    legend.append(` and ${values.length - MAX_IN_LEGEND} more values`);

  for (const canvas of canvases) {
    canvas.addEventListener("mousemove", event => {
      const box = canvas.getBoundingClientRect();
      const place = (share, size) => Math.max(0, Math.min(size - 1, Math.floor(share * size)));
      const x = place((event.clientX - box.left) / box.width, width);
      const y = height - 1 - place((event.clientY - box.top) / box.height, height);
      set.querySelector("output").textContent =
        `x ${x}, y ${y}: expected ${expected.at(x, y) ?? "none"}, actual ${actual.at(x, y) ?? "none"}`;
    });
  }
}

function showOrExplain(set) {
  return show(set).catch(error => {
    set.querySelector("output").textContent = `These pictures cannot be shown: ${error}`;
  });
}

// A run can have thousands of folded pictures, so each waits until it is unfolded.
for (const fold of document.querySelectorAll(".folded")) {
  fold.addEventListener("toggle", () => {
    window.picturesShown = showOrExplain(fold.querySelector(".pictures"));
  }, {once: true});
}

// A link from a finding to one of its cases unfolds that result.
for (const list of document.querySelectorAll(".cases")) {
  list.addEventListener("click", event => {
    const result = event.target.hash && document.querySelector(event.target.hash);
    for (let fold = result; fold; fold = fold.parentElement.closest("details"))
      fold.open = true;
  });
}

window.picturesShown =
  Promise.all([...document.querySelectorAll(":not(.folded) > .pictures")].map(showOrExplain));
