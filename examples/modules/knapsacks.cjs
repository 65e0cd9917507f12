// A Lagrangian bound for generalized assignment that keeps the capacities, and relaxes "each job is done once".
//
// Job j pays x[j] to any agent that takes it, so each agent solves a knapsack problem: one component an agent. The
// bound is at least as good as that of `assignmentDual`, which equals the linear programme's.

/** Costs from 10 to 50 and whole uses from 5 to 25, the same for the same seed. */
function generate(agents, jobs, seed) {
  const draw = (low, high) => low + ((seed = (seed * 48271 + 11) % 2147483647) % (high - low + 1));
  return Array.from({ length: agents }, () => {
    const uses = Array.from({ length: jobs }, () => draw(5, 25));
    const capacity = Math.floor((0.8 * uses.reduce((sum, use) => sum + use)) / agents);
    return { costs: uses.map(() => draw(10, 50)), uses, capacity };
  });
}

/** The jobs with the greatest total profit that fit, by dynamic programming. */
function pack(profits, uses, capacity) {
  const best = new Float64Array(capacity + 1);
  const taken = profits.map((profit, job) => {
    const takes = new Uint8Array(capacity + 1);
    for (let room = capacity; profit > 0 && room >= uses[job]; room--) {
      if (best[room - uses[job]] + profit <= best[room]) continue;
      best[room] = best[room - uses[job]] + profit;
      takes[room] = 1;
    }
    return takes;
  });
  const chosen = [];
  for (let job = profits.length - 1, room = capacity; job >= 0; job--) {
    if (!taken[job][room]) continue;
    chosen.push(job);
    room -= uses[job];
  }
  return chosen;
}

/** @type {import('subgrad').ComponentsFactory<{ agents?: number, jobs?: number, seed?: number }>} */
function knapsacks({ agents = 5, jobs = 40, seed = 1 }) {
  const data = generate(agents, jobs, seed);
  return {
    variables: Array.from({ length: jobs }, (_, job) => `job ${job + 1}`),
    components: agents,
    sense: 'max',
    evaluate(agent, x) {
      const { costs, uses, capacity } = data[agent];
      const profits = costs.map((cost, job) => x[job] - cost);
      // The agents share the sum of the payments equally.
      const subgradient = new Float64Array(jobs).fill(1 / agents);
      let value = x.reduce((sum, payment) => sum + payment) / agents;
      for (const job of pack(profits, uses, capacity)) {
        value -= profits[job];
        subgradient[job] -= 1;
      }
      return { value, subgradient };
    },
  };
}

module.exports = Object.assign(knapsacks, { generate });
