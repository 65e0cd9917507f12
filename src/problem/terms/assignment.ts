import { readAssignment } from '../../data/read';
import type { LoadContext } from '../context';
import { generateAssignment, type InlineAssignment } from '../generators/originals';
import type { TermOf } from '../schema';
import { ChoicesBuilder, originOf, type Origin } from './choices';
import type { TermDraft } from './context';
import { requireRectangle, requireRoom } from './matrix';

type Spec = TermOf<'assignmentDual'>;

async function load({ data, instance }: Spec, context: LoadContext): Promise<InlineAssignment & Origin> {
  if (typeof data === 'string') {
    const read = await context.read('data', data, (file, reading) => readAssignment(file, { instance }, reading));
    const byAgent = (table: Float64Array): Float64Array[] =>
      Array.from({ length: read.agents }, (_, agent) => table.subarray(agent * read.jobs, (agent + 1) * read.jobs));
    return { ...read, costs: byAgent(read.costs), uses: byAgent(read.uses), source: data };
  }
  if (instance !== undefined) context.refuse(['instance'], '"instance" applies only to a file. Remove it.');
  if ('generate' in data) {
    // The builder's ordinary arrays take several times the room of the matrix.
    requireRoom({ rows: data.jobs, columns: data.agents, nonzeros: 8 * data.jobs * data.agents }, context);
    return { ...generateAssignment(data), ...originOf(data) };
  }
  const [agents, jobs] = [data.costs.length, requireRectangle(data.costs, ['data', 'costs'], context)];
  if (data.uses.length !== agents || requireRectangle(data.uses, ['data', 'uses'], context) !== jobs) {
    context.refuse(['data', 'uses'], `"uses" must have ${agents} rows of ${jobs} entries, like "costs".`);
  }
  if (data.capacities.length !== agents) {
    context.refuse(['data', 'capacities'], `There are ${agents} agents. Give one capacity for each.`);
  }
  return { ...data, ...originOf(data) };
}

export async function draftAssignment(spec: Spec, context: LoadContext): Promise<TermDraft> {
  const original = await load(spec, context);
  const { costs, uses, capacities } = original;
  const builder = new ChoicesBuilder(spec, context);
  for (let job = 0; job < costs[0].length; job++) {
    for (let agent = 0; agent < costs.length; agent++) {
      builder.use(agent, uses[agent][job]);
      builder.endChoice(costs[agent][job]);
    }
    builder.endBlock();
  }
  const names = costs.map((_, agent) => `agent ${agent + 1}`);
  return builder.draft({ family: 'assignment' }, { names, limits: capacities }, original);
}
