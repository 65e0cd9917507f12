import type { ChoicesTerm } from '../../core/problem';
import type { FileFacts } from '../../data/types';
import type { LoadContext } from '../context';
import { commonSettings, type TermDraft } from './context';

/** Where the data of a dual came from. */
export type Origin = { source: string } & Pick<FileFacts, 'format' | 'encoding'>;

export const originOf = (data: object): Origin =>
  'generate' in data ? { source: 'generated', format: String(data.generate) } : { source: 'inline', format: 'inline' };

/** Gathers the blocks of a Lagrangian dual, choice by choice, with the values in the user's sign. */
export class ChoicesBuilder {
  private readonly blockStarts = [0];
  private readonly costs: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];
  private readonly maximises: boolean;

  constructor(
    private readonly spec: Parameters<typeof commonSettings>[0] & { sense?: 'min' | 'max' },
    private readonly context: LoadContext,
  ) {
    this.maximises = spec.sense === 'max';
  }

  /** Of the next choice, by rising resource. */
  use(resource: number, amount: number): void {
    if (amount === 0) return;
    this.indices.push(resource);
    this.values.push(amount);
  }

  endChoice(value: number): void {
    this.costs.push(this.maximises ? 0 - value : value);
    this.starts.push(this.indices.length);
  }

  endBlock(): void {
    this.blockStarts.push(this.costs.length);
  }

  draft(
    labels: Pick<ChoicesTerm, 'family' | 'names'>,
    resources: { names: string[]; limits: ArrayLike<number> },
    { source, format, encoding }: Origin,
  ): TermDraft {
    const { arena } = this.context;
    const integers = (list: number[]): Uint32Array => {
      const array = arena.u32(list.length);
      array.set(list);
      return array;
    };
    const columns = resources.limits.length;
    const term: ChoicesTerm = {
      kind: 'choices',
      ...labels,
      blockStarts: integers(this.blockStarts),
      costs: arena.copy(this.costs),
      uses: {
        kind: 'sparse',
        rows: this.costs.length,
        columns,
        starts: integers(this.starts),
        indices: integers(this.indices),
        values: arena.copy(this.values),
      },
      limits: arena.copy(resources.limits),
      maximises: this.maximises,
      ...commonSettings(this.spec),
    };
    const rows = this.blockStarts.length - 1;
    return {
      size: { variables: columns, exact: true },
      names: resources.names,
      sense: this.maximises ? 'min' : 'max',
      data: { source, format, encoding, rows, columns, nonzeros: this.values.length, dropped: 0 },
      build: () => term,
    };
  }
}
