// The arithmetic of axes. A place is a value on the scale where its axis is linear, and a range is two places.
// A spot is the two places of a point, and a dimension is 0 for x or 1 for y.

const placeOf = (axis, value) => (axis.Log ? Math.log(value) : value);
const valueAt = (axis, place) => (axis.Log ? Math.exp(place) : place);
const valueText = (axis, value) => axis.Names?.[value - 1] ?? digits(value);
const isIn = (place, [low, high]) => place >= low && place <= high;

// rangeAround leaves a margin about the places.
function rangeAround(places) {
  if (places.length === 0) return [0, 1];
  const low = places.reduce((a, b) => Math.min(a, b));
  const high = places.reduce((a, b) => Math.max(a, b));
  const margin = 0.05 * (high - low > 1e-9 * Math.abs(high) ? high - low : Math.max(Math.abs(high), 1));
  return [low - margin, high + margin];
}

// clip returns the spots of a line that lie in a range, and those where it enters and leaves.
function clip(line, dimension, range) {
  return line.flatMap((spot, i) => {
    const last = line[Math.max(i - 1, 0)];
    const shares = range.map((end) => (end - last[dimension]) / (spot[dimension] - last[dimension]));
    const crossings = shares.filter((share) => share > 0 && share < 1).sort((a, b) => a - b);
    const spots = crossings.map((share) => last.map((place, d) => place + share * (spot[d] - place)));
    return isIn(spot[dimension], range) ? [...spots, spot] : spots;
  });
}

// ticks returns round values in a range, about as many as there is room for.
function ticks(axis, range, room) {
  const [low, high] = range.map((place) => valueAt(axis, place));
  if (axis.Names) return axis.Names.map((_, i) => i + 1).filter((value) => isIn(value, [low, high]));
  const values = [];
  if (axis.Log && high / low >= 8) {
    const decades = Math.log10(high / low);
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += Math.ceil(decades / room)) {
      for (const digit of 3 * decades < room + 1 ? [1, 2, 5] : [1]) values.push(digit * 10 ** power);
    }
    return values.filter((value) => isIn(value, [low, high]));
  }
  const rough = (high - low) / room;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((multiple) => multiple * unit >= 0.85 * rough) ?? 10);
  for (let i = Math.ceil(low / step); i * step <= high; i++) values.push(i * step);
  return values;
}
