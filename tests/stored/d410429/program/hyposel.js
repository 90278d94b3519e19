// Hypothesis selection on a table of candidates. Each section follows a page of spec/.
"use strict";

// Valid input (model.md)

/** Input that the specification says to refuse, as opposed to a fault of this program. */
class Refusal extends Error {}

function refuseUnless(condition, reason) {
  if (!condition) throw new Refusal(reason);
}

const sum = (values) => values.reduce((a, b) => a + b, 0);
// Not Math.min(...values), which overflows the stack on a long list.
const min = (values) => values.reduce((a, b) => Math.min(a, b));
const max = (values) => values.reduce((a, b) => Math.max(a, b));
const range = (n) => Array.from({ length: n }, (_, i) => i);
const isList = (values) => Array.isArray(values) && values.length > 0;
const isNonnegative = (value) => Number.isFinite(value) && value >= 0;

function checkTable(candidates, counts) {
  refuseUnless(isList(candidates), "there are no candidates");
  for (const row of candidates) {
    refuseUnless(isList(row) && row.length === candidates[0].length, "rows need one length d > 0");
    refuseUnless(row.every(isNonnegative), "a mass is negative or not finite");
    refuseUnless(Math.abs(sum(row) - 1) <= 1e-6, "a row does not sum to 1");
  }
  refuseUnless(isList(counts) && counts.length === candidates[0].length, "counts need length d");
  refuseUnless(counts.every((c) => Number.isInteger(c) && c >= 0), "a count is not 0, 1, 2, ...");
  refuseUnless(sum(counts) > 0, "there are no samples");
}

// The oracle (model.md)

/** Ties go to the set that starts at the higher index, so a pair's two sets are complements. */
function scheffeSet(candidates, i, j) {
  return candidates[i].map((mass, x) => (i < j ? mass < candidates[j][x] : mass <= candidates[j][x]));
}

/** The only code that reads the sample. */
function sampleOracle(candidates, counts) {
  checkTable(candidates, counts);
  const samples = sum(counts);
  return new Oracle(candidates, samples, (a, b) => {
    const rowA = candidates[a], rowB = candidates[b];
    let massA = 0, massB = 0, count = 0;
    for (let x = 0; x < rowA.length; x++) {
      if (rowA[x] < rowB[x]) {
        massA += rowA[x];
        massB += rowB[x];
        count += counts[x];
      }
    }
    // A set and its complement have the same error, so one set serves both directions.
    return { intoA: Math.abs(massA - count / samples), intoB: Math.abs(massB - count / samples) };
  });
}

/** All that the methods see. `pair(a, b)` gives both semi-distances of a pair a < b. */
class Oracle {
  constructor(candidates, samples, pair) {
    this.pair = pair;
    this.n = candidates.length;
    this.samples = samples;
    // How far the computed mass of a set can be from its mass under the normalised row.
    this.rho = max(candidates.map((row) => Math.abs(sum(row) - 1))) + candidates[0].length * 2 ** -50;
    // The largest semi-distance seen so far into each candidate, and where it came from.
    this.bounds = candidates.map(() => 0);
    this.witnesses = range(this.n);
  }

  /** The semi-distance from i to j. The same pass gives that from j to i; both raise `bounds`. */
  query(i, j) {
    if (i === j) return 0;
    const [a, b] = i < j ? [i, j] : [j, i];
    const { intoA, intoB } = this.pair(a, b);
    if (intoA > this.bounds[a]) [this.bounds[a], this.witnesses[a]] = [intoA, b];
    if (intoB > this.bounds[b]) [this.bounds[b], this.witnesses[b]] = [intoB, a];
    return j === a ? intoA : intoB;
  }

  /** Makes `bounds[j]` the exact max semi-distance of j. */
  scan(j) {
    for (let i = 0; i < this.n; i++) this.query(i, j);
  }

  /** The error e and the slack sigma, from which every epsilon is made. */
  errorTerms(delta) {
    refuseUnless(Number.isFinite(delta) && delta > 0 && delta < 1, "delta is not in (0, 1)");
    if (this.n === 1) return { error: 0, slack: 0 }; // No sets to estimate: the formula has ln 0.
    // Only the n - 1 sets of the best candidate have to be accurate, not those of all pairs.
    const sampling = Math.sqrt((Math.log(2 * (this.n - 1)) - Math.log(delta)) / (2 * this.samples));
    return { error: sampling + this.rho, slack: 2 * this.rho };
  }

  /** Holds after any queries, since `bounds` never exceed the max semi-distances. */
  optLowerBound(error) {
    return Math.max(0, min(this.bounds) - error);
  }
}

function semiDistances(candidates, counts) {
  const oracle = sampleOracle(candidates, counts);
  return range(oracle.n).map((i) => range(oracle.n).map((j) => oracle.query(i, j)));
}

// Best-first (best-first.md)

function bestFirst(oracle, delta) {
  const { n, bounds, witnesses } = oracle;
  const { error, slack } = oracle.errorTerms(delta);
  const pool = []; // A witness that exposed one candidate tends to expose others.
  const met = bounds.map(() => 0); // The pool only grows, so a count says whom each has met.
  let winner = null;
  for (;;) {
    // Live means below the winner in (bound, index). So none is live once the winner is lowest.
    const c = bounds.indexOf(min(bounds));
    if (c === winner) break;
    if (met[c] < pool.length) {
      while (met[c] < pool.length) oracle.query(pool[met[c]++], c);
      continue;
    }
    oracle.scan(c); // One block of all candidates: smaller blocks change only the cost.
    const tied = bounds[c] === bounds[winner];
    if (winner === null || bounds[c] < bounds[winner] || (tied && c < winner)) winner = c;
    if (!pool.includes(witnesses[c])) pool.push(witnesses[c]);
  }
  return {
    index: winner,
    factor: n === 1 ? 1 : 3,
    epsilon: 2 * error + slack,
    opt_lower_bound: oracle.optLowerBound(error),
    certificate: { winner, max_semi_distance: bounds[winner], witnesses },
  };
}

function checkCertificate(candidates, counts, { winner, max_semi_distance: stated, witnesses }) {
  const oracle = sampleOracle(candidates, counts);
  const isIndex = (i) => Number.isInteger(i) && i >= 0 && i < oracle.n;
  if (!Array.isArray(witnesses) || witnesses.length !== oracle.n) return false;
  if (!isIndex(winner) || !witnesses.every(isIndex) || !Number.isFinite(stated)) return false;
  oracle.scan(winner);
  const value = oracle.bounds[winner];
  const tolerance = 2 * oracle.rho; // The certificate's maker may have rounded differently.
  if (Math.abs(value - stated) > tolerance) return false;
  return witnesses.every((k, i) => i === winner || oracle.query(k, i) >= value - tolerance);
}

// Mixture (mixture.md)

function mixtureWeights(values) {
  refuseUnless(isList(values), "there are no values");
  refuseUnless(values.every(isNonnegative), "a value is negative or not finite");
  const smallest = min(values);
  if (smallest === 0) {
    const first = values.indexOf(0);
    return values.map((_, i) => (i === first ? 1 : 0));
  }
  const scaled = values.map((w) => w / smallest); // So that no reciprocal overflows.
  const sorted = [...scaled].sort((a, b) => a - b);
  // Up to 3 is always good, and a bad k stays bad. The test is "k + 1 is good", with the new
  // value taken off both sides.
  let k = Math.min(3, sorted.length);
  let total = sum(sorted.slice(0, k));
  while (k < sorted.length && (k - 2) * sorted[k] <= total) total += sorted[k++];
  // The page's numerator, over D. It is negative just for the dropped values.
  const shares = scaled.map((w) => Math.max(0, 1 / w - (k - 2) / total));
  const denominator = sum(shares);
  return shares.map((share) => share / denominator);
}

function mixture(oracle, delta) {
  const { n } = oracle;
  const { error, slack } = oracle.errorTerms(delta);
  for (let i = 0; i < n; i++) for (let j = i + 1; j < n; j++) oracle.query(i, j);
  return {
    weights: mixtureWeights(oracle.bounds),
    factor: 3 - 2 / n,
    epsilon: (2 - 2 / n) * error + slack,
    opt_lower_bound: oracle.optLowerBound(error),
  };
}

// Known OPT (known-opt.md)

/** Mulberry32, for numbers in [0, 1). Math.random takes no seed. */
function generator(seed) {
  let state = seed | 0;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** False if the search finds an edge into every candidate, which shows that OPT > opt_bound. */
function boundStands(oracle, threshold, passes) {
  const inQuestion = () => range(oracle.n).filter((j) => oracle.bounds[j] <= threshold);
  for (let pass = 0; pass < passes; pass++) {
    const [j] = inQuestion();
    if (j === undefined) return false;
    oracle.scan(j);
    if (oracle.bounds[j] <= threshold) return true;
    const strongest = oracle.witnesses[j];
    for (const other of inQuestion()) oracle.query(strongest, other);
  }
  return inQuestion().length > 0;
}

function halvingSets(oracle, threshold, delta, random) {
  const { n } = oracle;
  const logTerm = 2 * Math.log(n) - Math.log(delta);
  const withEdgeTo = (j, sources) => sources.filter((i) => oracle.query(i, j) > threshold);
  const drawOther = (j) => (j + 1 + Math.floor(random() * (n - 1))) % n;
  const share = (j, draws) =>
    draws >= n - 1
      ? withEdgeTo(j, range(n)).length / (n - 1)
      : withEdgeTo(j, range(draws).map(() => drawOther(j))).length / draws;

  let answer = null;
  let suspects = range(n);
  for (let k = 1; suspects.length > 0; k++) {
    const draws = Math.ceil(12 * 2 ** k * logTerm);
    const next = suspects.find((j) => share(j, draws) <= 2 ** (-k - 1));
    if (next === undefined) {
      // The best candidate has share 0. So it is no suspect, and has no edge to the answer,
      // unless opt_bound is too small.
      const passes = Math.ceil(12 * Math.log2(n) * logTerm);
      refuseUnless(k > 1 && boundStands(oracle, threshold, passes), "opt_bound is below OPT");
      break;
    }
    answer = next;
    suspects = withEdgeTo(answer, range(n));
  }
  return answer;
}

function knownOpt(oracle, delta, optBound, seed) {
  // Chance affects only the cost here, so all of delta goes to the sampling error.
  const { error, slack } = oracle.errorTerms(delta);
  refuseUnless(isNonnegative(optBound) && optBound <= 1, "opt_bound is not in [0, 1]");
  if (oracle.n === 1) return { index: 0, factor: 1, epsilon: 0, opt_lower_bound: 0 };
  const index = halvingSets(oracle, optBound + error, delta, generator(seed));
  return {
    index,
    factor: 2,
    epsilon: optBound + 2 * error + slack,
    opt_lower_bound: oracle.optLowerBound(error),
  };
}

module.exports = {
  Refusal, Oracle, sampleOracle, scheffeSet, semiDistances, checkCertificate, mixtureWeights,
  bestFirst, mixture, knownOpt,
};
