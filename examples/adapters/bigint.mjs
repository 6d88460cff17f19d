// A whole implementation in JavaScript, with every operation of the protocol.
// Masses are exact: each is a BigInt count over one common denominator, the unit.
import { createInterface } from "node:readline";

// ---- Numbers

const gcd = (a, b) => {
  while (b) [a, b] = [b, a % b];
  return a;
};
const min = (a, b) => (a < b ? a : b);
const max = (a, b) => (a > b ? a : b);
const sum = (counts) => counts.reduce((a, b) => a + b, 0n);

/** Read "3" or "1/4" as [numerator, denominator]. */
function fraction(text) {
  const parts = /^(-?\d+)(?:\/(0*[1-9]\d*))?$/.exec(text);
  if (!parts) throw new Error(`${text} is no number`);
  return [BigInt(parts[1]), BigInt(parts[2] ?? 1)];
}

// ---- Problems

class Problem {
  constructor(pairs, mu, nu, unit) {
    Object.assign(this, { pairs, mu, nu, unit, points: [...mu.keys()] });
    this.uppers = mu.map(() => []);
    for (const [lower, upper] of pairs) this.uppers[lower].push(upper);
  }

  /** Read an instance. The unit also serves the other numbers of the request. */
  static read({ order, mu, nu }, otherNumbers = []) {
    let unit = 1n;
    for (const text of new Set([...mu, ...nu, ...otherNumbers])) {
      const [, denominator] = fraction(text);
      unit = (unit / gcd(unit, denominator)) * denominator;
    }
    const counts = (texts) => texts.map((text) => countOf(text, unit));
    return new Problem(order, counts(mu), counts(nu), unit);
  }

  text(count) {
    return `${count}/${this.unit}`;
  }

  triples(entries) {
    return entries.filter(([, , count]) => count).map(([n, m, count]) => [n, m, this.text(count)]);
  }

  /** The points strictly above n. */
  above(n) {
    const seen = new Set([n]);
    for (const point of seen) for (const upper of this.uppers[point]) seen.add(upper);
    seen.delete(n);
    return seen;
  }

  /** The pairs n < m that start at the given points, in the paper's enumeration. */
  enumeration(starts = this.points) {
    const edge = ([n, m]) => Math.max(n, m);
    const along = ([n, m]) => (edge([n, m]) % 2 ? n - m : m - n);
    const pairs = starts.flatMap((n) => [...this.above(n)].map((m) => [n, m]));
    return pairs.sort((p, q) => edge(p) - edge(q) || along(p) - along(q));
  }

  /** The mass that mu and nu together have beyond the point N. */
  tail(N) {
    return 2n * this.unit - sum(this.mu.slice(0, N + 1)) - sum(this.nu.slice(0, N + 1));
  }

  /** The paper's cut, in which the point N takes all the mass from there on. */
  cut(N) {
    const side = (counts) => [...counts.slice(0, N), this.unit - sum(counts.slice(0, N))];
    const pairs = this.enumeration().filter(([n, m]) => n <= N && m <= N);
    return new Problem(pairs, side(this.mu), side(this.nu), this.unit);
  }

  /** The framed cut: a new least point has the rest of mu, and a new greatest one that of nu. */
  framed() {
    const least = this.points.length;
    const frame = this.points.flatMap((n) => [[least, n], [n, least + 1]]);
    const mu = [...this.mu, this.unit - sum(this.mu), 0n];
    const nu = [...this.nu, 0n, this.unit - sum(this.nu)];
    return new Problem([...this.pairs, ...frame], mu, nu, this.unit);
  }
}

function countOf(text, unit) {
  const [numerator, denominator] = fraction(text);
  return numerator * (unit / denominator);
}

// ---- A maximum flow from supplies to demands, which can be continued after they change

class Transport {
  constructor(uppers, supply, demand) {
    Object.assign(this, { uppers, supply: [...supply], demand: [...demand] });
    this.received = uppers.map(() => new Map()); // received[m].get(n) is the mass from n to m
    this.waiting = new Set(uppers.keys()); // the points whose supply may not be routed yet
    this.witness = null; // an upward closed set in which some supply is stuck
    this.route();
  }

  /** Add the same mass to one supply and to one demand, and route what can be routed. */
  add(giver, taker, mass) {
    this.supply[giver] += mass;
    this.demand[taker] += mass;
    this.waiting.add(giver);
    this.route();
  }

  /** Afterwards, `stuck` is the largest gap of any upward closed set. */
  route() {
    this.stuck = 0n;
    for (const start of this.waiting) {
      while (this.supply[start] > 0n && this.augment(start));
      if (this.supply[start] === 0n) this.waiting.delete(start);
      this.stuck += this.supply[start];
    }
  }

  /** Move some of one supply to a demand, displacing other givers if need be. */
  augment(start) {
    // A giver reaches each point above it, and through that point the givers that it would displace.
    const giverOf = new Map();
    const displacedFrom = new Map([[start, null]]);
    let end = null;
    for (const giver of displacedFrom.keys()) {
      const stack = [giver];
      while (stack.length > 0 && end === null) {
        const point = stack.pop();
        if (giverOf.has(point)) continue;
        giverOf.set(point, giver);
        if (this.demand[point] > 0n) end = point;
        for (const other of this.received[point].keys()) {
          if (!displacedFrom.has(other)) displacedFrom.set(other, point);
        }
        for (const upper of this.uppers[point]) stack.push(upper);
      }
      if (end !== null) break;
    }
    if (end === null) {
      this.witness = [...giverOf.keys()];
      return false;
    }

    const path = [];
    let mass = min(this.supply[start], this.demand[end]);
    for (let gained = end; gained !== null; gained = path.at(-1).left) {
      const giver = giverOf.get(gained);
      const left = displacedFrom.get(giver);
      if (left !== null) mass = min(mass, this.received[left].get(giver));
      path.push({ giver, gained, left });
    }
    for (const { giver, gained, left } of path) {
      this.change(giver, gained, mass);
      if (left !== null) this.change(giver, left, -mass);
    }
    this.supply[start] -= mass;
    this.demand[end] -= mass;
    return true;
  }

  change(giver, taker, mass) {
    const total = (this.received[taker].get(giver) ?? 0n) + mass;
    if (total === 0n) this.received[taker].delete(giver);
    else this.received[taker].set(giver, total);
  }
}

// ---- The paper's algorithm

/** Take a step at each of the pairs n < m, from these column sums. Return [n, m, alpha] for each. */
function steps(problem, columns, pairs) {
  const excess = problem.points.map((n) => columns[n] - problem.nu[n]);
  const supply = excess.map((x) => max(x, 0n));
  const demand = excess.map((x) => max(-x, 0n));
  const transport = new Transport(problem.uppers, supply, demand);
  return pairs.map(([n, m]) => {
    const most = min(excess[n], -excess[m]);
    if (most <= 0n) return [n, m, 0n];
    // Move `trial` from n to m. Each set that holds m but not n loses that much slack, so the mass
    // that is then stuck tells the infimum. Then take back what was too much.
    const trial = most + transport.stuck;
    transport.add(m, n, trial);
    const alpha = max(0n, min(most, trial - transport.stuck));
    transport.add(n, m, trial - alpha);
    excess[n] -= alpha;
    excess[m] += alpha;
    return [n, m, alpha];
  });
}

/** The steps of the whole enumeration that can move mass. */
function wholeRun(problem) {
  const givers = problem.points.filter((n) => problem.mu[n] > problem.nu[n]);
  return steps(problem, problem.mu, problem.enumeration(givers));
}

/** The entries of the matrix that some steps make of the diagonal mu. */
function matrixAfter(problem, taken) {
  const staying = [...problem.mu];
  for (const [n, , alpha] of taken) staying[n] -= alpha;
  return [...staying.map((count, n) => [n, n, count]), ...taken];
}

/** The coupling of the framed cut, on the points of the prefix. */
function innerMatrix(prefix) {
  const framed = prefix.framed();
  const entries = matrixAfter(framed, wholeRun(framed));
  return entries.filter(([n, m, count]) => Math.max(n, m) < prefix.points.length && count > 0n);
}

// ---- The operations. The letters C, D.2 and D.4 refer to docs/bounds.md.

const operations = {
  couple({ instance }) {
    const problem = Problem.read(instance);
    const transport = new Transport(problem.uppers, problem.mu, problem.nu);
    if (transport.stuck > 0n) return { dominated: false, upset: transport.witness };
    const entries = transport.received.flatMap((from, m) => [...from].map(([n, x]) => [n, m, x]));
    return { dominated: true, coupling: problem.triples(entries) };
  },

  decide({ instance }) {
    const problem = Problem.read(instance);
    return { dominated: new Transport(problem.uppers, problem.mu, problem.nu).stuck === 0n };
  },

  step({ instance, matrix, pair: [n, m] }) {
    const problem = Problem.read(instance, matrix.map(([, , mass]) => mass));
    if (!problem.above(n).has(m)) return { matrix };
    const entries = matrix.map(([from, to, mass]) => [from, to, countOf(mass, problem.unit)]);
    const columns = problem.points.map(() => 0n);
    for (const [, to, count] of entries) columns[to] += count;
    const [[, , alpha]] = steps(problem, columns, [[n, m]]);
    for (const [to, change] of [[n, -alpha], [m, alpha]]) {
      const entry = entries.find((entry) => entry[0] === n && entry[1] === to);
      if (entry) entry[2] += change;
      else entries.push([n, to, change]);
    }
    return { matrix: problem.triples(entries) };
  },

  run({ instance }) {
    const problem = Problem.read(instance);
    return { steps: problem.triples(wholeRun(problem)) };
  },

  approximant({ instance, k }) {
    const prefix = Problem.read(instance);
    const power = 3n ** BigInt(k);
    const N = prefix.points.find((N) => 2n * prefix.tail(N) * BigInt(k) * power <= prefix.unit);
    const cut = prefix.cut(N);
    const entries = matrixAfter(cut, steps(cut, cut.mu, cut.enumeration().slice(0, k)));
    const excess = cut.nu.map((count) => -count);
    for (const [, to, count] of entries) excess[to] += count;
    const bound = sum(excess.map((x) => max(x, -x))) + 4n * power * prefix.tail(N); // C
    return { matrix: prefix.triples(entries), bound: prefix.text(bound) };
  },

  entry({ instance, pair: [n, m], within }) {
    const prefix = Problem.read(instance, [within]);
    const canMove = prefix.mu[n] > prefix.nu[n] && prefix.mu[m] < prefix.nu[m];
    const radius = canMove ? prefix.tail(prefix.points.length - 1) : 0n; // D.2
    if (2n * radius > countOf(within, prefix.unit)) return { unsupported: "too short a prefix" };
    const found = innerMatrix(prefix).find(([from, to]) => from === n && to === m);
    const count = found ? found[2] : 0n;
    return { low: prefix.text(max(count - radius, 0n)), high: prefix.text(count + radius) };
  },

  within({ instance, within }) {
    const prefix = Problem.read(instance, [within]);
    const entries = innerMatrix(prefix);
    const moves = entries.filter(([n, m]) => n !== m);
    const K = Math.min(new Set(moves.map(([n]) => n)).size, new Set(moves.map(([, m]) => m)).size);
    const missing = prefix.unit - sum(entries.map(([, , count]) => count));
    const bound = missing + 2n * BigInt(K) * prefix.tail(prefix.points.length - 1); // D.4
    if (bound > countOf(within, prefix.unit)) return { unsupported: "too short a prefix" };
    return { matrix: prefix.triples(entries), bound: prefix.text(bound) };
  },

  validate({ instance }) {
    const { points, order, mu, nu } = instance;
    if (mu.length !== points.length || nu.length !== points.length) return { error: "a short list" };
    if (!order.flat().every((n) => points.includes(n))) return { error: "an unknown point" };
    const problem = Problem.read(instance); // This throws if a mass is no number.
    for (const side of [problem.mu, problem.nu]) {
      if (side.some((count) => count < 0n)) return { error: "a negative mass" };
      if (sum(side) !== problem.unit) return { error: "a total that is not 1" };
    }
    if (order.some(([n, m]) => problem.above(m).has(n))) return { error: "a cycle" };
    return { valid: true };
  },
};

function answer(request) {
  if (request.op === "hello") return { name: "bigint", ops: Object.keys(operations) };
  try {
    return operations[request.op](request);
  } catch (error) {
    return { error: error.message };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  console.log(JSON.stringify({ id: request.id, ...answer(request) }));
}
