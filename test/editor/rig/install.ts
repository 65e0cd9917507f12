// The npm package code-server is VS Code with a real Node extension host.
import { delimiter, dirname, join } from 'node:path';
import { cached, INSTALL, npm } from '../../support/cache';
import { installNode } from '../../support/runtimes';

/** code-server 4.N is VS Code 1.N, and refuses any Node but that VS Code's. `oldest` is the first that `engines` allows. */
const RELEASES = {
  current: { codeServer: '4.139.1', node: '24.21.0', native: [] },
  oldest: { codeServer: '4.100.3', node: '20.19.0', native: ['argon2'] },
};

export type Release = keyof typeof RELEASES;

export interface Installation {
  node: string;
  entry: string;
}

export function whyNoCodeServer(platform = process.platform): string | undefined {
  if (platform === 'linux' || platform === 'darwin') return undefined;
  return 'It needs code-server, which runs only on Linux and macOS. On Windows, use WSL.';
}

export function installCodeServer(release: Release = 'current'): Installation {
  const { codeServer, native } = RELEASES[release];
  const node = installNode(RELEASES[release].node);
  const home = cached(`code-server-${codeServer}`, (folder) => {
    const vscode = join(folder, 'node_modules/code-server/lib/vscode');
    // Native code must be built by, and against the headers of, the Node that will load it.
    const ownNode = {
      PATH: dirname(node) + delimiter + process.env.PATH,
      npm_config_nodedir: dirname(dirname(node)),
      npm_config_build_from_source: 'true',
      JOBS: '2',
    };
    npm(folder, [...INSTALL, `code-server@${codeServer}`]);
    for (const name of native) npm(folder, ['rebuild', name], ownNode);
    npm(vscode, INSTALL, ownNode);
    npm(join(vscode, 'extensions'), INSTALL, ownNode);
    // Without it, output channels stay empty.
    npm(vscode, ['rebuild', '@vscode/spdlog'], ownNode);
  });
  return { node, entry: join(home, 'node_modules/code-server/out/node/entry.js') };
}
