// How close the integer solutions of the duals come to the published optima.
import { PUBLISHED } from '../../test/duals/published';
import { sharedFile, solve, type Row } from '../harness';

export async function* integers(): AsyncGenerator<Row> {
  for (const { file, optimum, ...settings } of PUBLISHED) {
    const term = { ...settings, data: sharedFile('data', file) };
    const value = solve({ objective: [term] }, '--method', 'auto').runs[0].primal?.integer?.value ?? NaN;
    const [percent, most] = [100 * Math.abs(value / optimum - 1), settings.type === 'setCoverDual' ? 5 : 2];
    yield {
      work: `Integer solution, ${file}${settings.instance ? ` no. ${settings.instance}` : ''}`,
      peer: 'best published',
      ours: String(value),
      theirs: String(optimum),
      figure: `${percent.toFixed(2)}%`,
      target: `${most}%`,
      met: percent <= most,
    };
  }
}
