import type { MethodName } from '../core/methods';

/** Which of the file's runs to make. With nothing set, all. */
export interface RunSelection {
  /** The file's runs of these methods, and a run with defaults for each method that has none. */
  methods?: MethodName[];
  /** One entry of `runs`, from 0. */
  entry?: number;
}

export interface LoadOptions {
  /**
   * `run` loads modules. `untrusted` refuses them, and says why. `skip` is for checking while the user types: it
   * checks everything else, and gives a problem that must not be solved.
   */
  modules: 'run' | 'untrusted' | 'skip';
  select?: RunSelection;
  onProgress?(file: string, fraction: number): void;
  signal?: AbortSignal;
}
