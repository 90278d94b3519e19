// The protocol of spec/conformance.md: a declaration, then one line of answer for each request.
"use strict";

const readline = require("node:readline");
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
const selectors = [
  { method: "best-first", factor: 3, run: (r) => hyposel.bestFirst(r.candidates, r.counts, r.delta) },
  { method: "mixture", factor: 3, run: (r) => hyposel.mixture(r.candidates, r.counts, r.delta) },
  {
    method: "known-opt",
    factor: 2,
    opt_bound: true,
    max_candidates: 1000, // So that the kit reaches the sampled shares too.
    run: (r) => hyposel.knownOpt(r.candidates, r.counts, r.delta, r.opt_bound, r.seed),
  },
];

function answer(request) {
  const { op, method } = request;
  const run = op === "select" ? selectors.find((s) => s.method === method)?.run : operations[op];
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

const send = (message) => console.log(JSON.stringify(message));

send({
  protocol: 1,
  name: "hyposel in JavaScript",
  operations: Object.keys(operations),
  selectors: selectors.map(({ run, ...declared }) => declared),
});
readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  send({ id: request.id, ...answer(request) });
});
