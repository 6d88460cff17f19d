// A whole implementation in JavaScript: augmenting paths on exact BigInt masses.
import { createInterface } from "node:readline";

const gcd = (a, b) => (b ? gcd(b, a % b) : a);
const fraction = (text) => [...text.split("/"), "1"].slice(0, 2).map(BigInt);

function couple({ points, order, mu, nu }) {
  const unit = [...mu, ...nu].map(fraction).reduce((u, [, d]) => (u / gcd(u, d)) * d, 1n);
  const counts = (side) => side.map(fraction).map(([n, d]) => n * (unit / d));
  const supply = counts(mu), demand = counts(nu);
  const uppers = points.map(() => []);
  for (const [lower, upper] of order) uppers[lower].push(upper);
  const received = points.map(() => new Map()); // received[m].get(n): the mass from n to m
  const add = (n, m, x) => received[m].set(n, (received[m].get(n) ?? 0n) + x);

  for (const start of points) {
    while (supply[start] > 0n) {
      // A giver reaches each point above it, and through that point the givers that it would displace.
      const giverOf = new Map(), displacedFrom = new Map([[start, null]]);
      let end;
      for (const n of displacedFrom.keys()) {
        for (const stack = [n]; stack.length && end === undefined; ) {
          const m = stack.pop();
          if (giverOf.has(m)) continue;
          giverOf.set(m, n);
          if (demand[m] > 0n) end = m;
          for (const [other, x] of received[m]) {
            if (x > 0n && !displacedFrom.has(other)) displacedFrom.set(other, m);
          }
          stack.push(...uppers[m]);
        }
      }
      if (end === undefined) return { dominated: false, upset: [...giverOf.keys()] };

      const path = []; // [giver, the point that it gains, the point that it leaves]
      for (let m = end; m !== null; m = path.at(-1)[2]) {
        path.push([giverOf.get(m), m, displacedFrom.get(giverOf.get(m))]);
      }
      const room = path.map(([n, , left]) => (left === null ? supply[n] : received[left].get(n)));
      const amount = room.reduce((a, b) => (a < b ? a : b), demand[end]);
      for (const [n, gained, left] of path) {
        add(n, gained, amount);
        if (left !== null) add(n, left, -amount);
      }
      supply[start] -= amount;
      demand[end] -= amount;
    }
  }
  const coupling = points.flatMap((m) => [...received[m]].map(([n, x]) => [n, m, `${x}/${unit}`]));
  return { dominated: true, coupling };
}

for await (const line of createInterface({ input: process.stdin })) {
  const { id, op, instance } = JSON.parse(line);
  const reply = op === "hello" ? { name: "bigint", ops: ["couple"] } : couple(instance);
  console.log(JSON.stringify({ id, ...reply }));
}
