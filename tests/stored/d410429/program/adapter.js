// The protocol of spec/conformance.md: a declaration, then one line of answer for each request.
"use strict";

const fs = require("node:fs");
const hyposel = require("./hyposel.js");

const operations = {
  scheffe_set: (r) => ({ members: hyposel.scheffeSet(r.candidates, r.i, r.j) }),
  semi_distances: (r) => ({ semi_distances: hyposel.semiDistances(r.candidates, r.counts) }),
  mixture_weights: (r) => ({ weights: hyposel.mixtureWeights(r.max_semi_distances) }),
  check_certificate: (r) => ({
    valid: hyposel.checkCertificate(r.candidates, r.counts, r.certificate),
  }),
};

// A declared factor must hold for every n, so the mixture declares 3 and answers with 3 - 2/n.
// With 1,000 candidates, the kit reaches the sampled shares, and sizes at which cost tells.
const common = { max_candidates: 1000, counted: true };
const selectors = [
  { method: "best-first", factor: 3, ...common, run: (o, r) => hyposel.bestFirst(o, r.delta) },
  { method: "mixture", factor: 3, ...common, run: (o, r) => hyposel.mixture(o, r.delta) },
  {
    method: "known-opt",
    factor: 2,
    opt_bound: true,
    ...common,
    run: (o, r) => hyposel.knownOpt(o, r.delta, r.opt_bound, r.seed),
  },
];

/** For "select_counted", the runner keeps the sample and serves each pair. */
function oracleFor({ id, op, candidates, counts, samples }) {
  if (op === "select") return hyposel.sampleOracle(candidates, counts);
  return new hyposel.Oracle(candidates, samples, (a, b) => {
    send({ id, query: { i: [a], j: [b] } });
    const { forward, backward } = receive();
    return { intoA: backward[0], intoB: forward[0] };
  });
}

function answer(request) {
  const { op, method } = request;
  const selector = selectors.find((s) => s.method === method);
  const run = selector ? (r) => selector.run(oracleFor(r), r) : operations[op];
  if (!run) return { error: `${method ?? op} is not declared` };
  try {
    return run(request);
  } catch (problem) {
    // A crash must not pass for a refusal, or the tests of invalid input would prove nothing.
    if (problem instanceof hyposel.Refusal) return { refused: problem.message };
    console.error(problem); // Standard output carries the protocol, so logs go to standard error.
    return { error: String(problem) };
  }
}

// Both block, since a method waits in the middle of its work for the reply to a query.
function send(message) {
  const bytes = Buffer.from(JSON.stringify(message) + "\n");
  for (let sent = 0; sent < bytes.length; ) sent += fs.writeSync(1, bytes, sent);
}

const chunk = Buffer.alloc(1 << 16);
let unread = "";

/** The next message, or null at the end of the input. */
function receive() {
  while (!unread.includes("\n")) {
    const size = fs.readSync(0, chunk);
    if (size === 0) return null;
    unread += chunk.toString("latin1", 0, size); // Requests are in ASCII.
  }
  const end = unread.indexOf("\n");
  const line = unread.slice(0, end);
  unread = unread.slice(end + 1);
  return JSON.parse(line);
}

send({
  protocol: 1,
  name: "hyposel in JavaScript",
  operations: Object.keys(operations),
  selectors: selectors.map(({ run, ...declared }) => declared),
});
for (let request; (request = receive()); ) send({ id: request.id, ...answer(request) });
