// The Held-Karp bound on the length of a travelling salesman's tour.
//
// A 1-tree is a spanning tree of the cities 1, 2, …, with two edges from city 0. A tour is a 1-tree in which every
// city has two edges. Relax that, at a price x[c] for each edge at city c, and the cheapest 1-tree is a lower bound.

/** Cities in a square of side 100, the same for the same seed. */
export function scatter(count, seed) {
  const next = () => (100 * (seed = (seed * 48271 + 11) % 2147483647)) / 2147483647;
  return Array.from({ length: count }, () => [next(), next()]);
}

/** Prim's algorithm, and the two cheapest edges of city 0. */
function cheapestOneTree(count, cost) {
  const others = Array.from({ length: count - 1 }, (_, index) => index + 1);
  const edges = others
    .toSorted((a, b) => cost(0, a) - cost(0, b))
    .slice(0, 2)
    .map((city) => [0, city]);
  const waiting = others.slice(1).map((city) => ({ city, from: 1, price: cost(1, city) }));
  while (waiting.length > 0) {
    const nearest = waiting.reduce((best, entry) => (entry.price < best.price ? entry : best));
    waiting.splice(waiting.indexOf(nearest), 1);
    edges.push([nearest.from, nearest.city]);
    for (const entry of waiting) {
      const price = cost(nearest.city, entry.city);
      if (price < entry.price) Object.assign(entry, { from: nearest.city, price });
    }
  }
  return edges;
}

/** @type {import('subgrad').ComponentsFactory<{ cities?: number, seed?: number }>} */
export default function heldKarp({ cities = 40, seed = 1 }) {
  const places = scatter(cities, seed);
  const lengths = places.map(([x, y]) => places.map(([u, v]) => Math.hypot(x - u, y - v)));
  return {
    variables: places.map((_, city) => `city ${city}`),
    sense: 'max',
    evaluate(_, x) {
      const excess = new Float64Array(cities).fill(-2);
      let value = 0;
      for (const [a, b] of cheapestOneTree(cities, (a, b) => lengths[a][b] + x[a] + x[b])) {
        value += lengths[a][b];
        excess[a]++;
        excess[b]++;
      }
      for (let city = 0; city < cities; city++) value += x[city] * excess[city];
      return { value, subgradient: excess };
    },
  };
}
