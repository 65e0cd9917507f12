// Starts code-server on a free loopback port, with a fresh profile.
import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { installCodeServer } from './install';
import { freshFolder, VSIX, writeFile } from './paths';
import { until } from './wait';

/** Nothing pops up, and nothing reaches for the network. */
export const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/** Ends the whole process group when the server ends, or when our end of stdin closes: even if we are killed. */
const GUARD = '("$@"; kill -9 0) & read _; kill -9 0';

export interface ServerOptions {
  /** With the packed extension installed; else ready to run extension tests. */
  installed: boolean;
  restricted?: boolean;
  settings?: object;
  env?: NodeJS.ProcessEnv;
}

export interface Server {
  url: string;
  /** The processes that it has started, and theirs. */
  processes(): { pid: number; command: string }[];
  stop(): void;
}

function launch(profile: string, extensions: string) {
  const { node, entry } = installCodeServer();
  const env: NodeJS.ProcessEnv = { ...process.env, EXTENSIONS_GALLERY: '{}', TMPDIR: profile };
  for (const name of ['CONFIG', 'DATA', 'CACHE']) env[`XDG_${name}_HOME`] = join(profile, name);
  for (const name of ['PORT', 'CODE_SERVER_HOST', 'VSCODE_IPC_HOOK_CLI', 'NODE_OPTIONS']) delete env[name];
  return { node, env, args: [entry, '--user-data-dir', profile, '--extensions-dir', extensions] };
}

let withExtension: string | undefined;

function installExtension(): string {
  const extensions = freshFolder();
  const { node, args, env } = launch(freshFolder(), extensions);
  execFileSync(node, [...args, '--install-extension', VSIX], { env, stdio: 'pipe', timeout: 300_000 });
  return extensions;
}

export async function startServer({ installed, restricted, settings, env: more }: ServerOptions): Promise<Server> {
  const profile = freshFolder();
  writeFile(join(profile, 'User/settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  const { node, args, env } = launch(profile, installed ? (withExtension ??= installExtension()) : freshFolder());
  args.push('--bind-addr', '127.0.0.1:0', '--auth', 'none', '--ignore-last-opened');
  args.push('--disable-telemetry', '--disable-update-check', '--disable-proxy', '--disable-getting-started-override');
  if (!restricted) args.push('--disable-workspace-trust');
  if (!installed) args.push('--vscode-option', 'enable-smoke-test-driver');

  const guard = spawn('sh', ['-c', GUARD, 'sh', node, ...args], { env: { ...env, ...more }, detached: true });
  let log = '';
  for (const stream of [guard.stdout, guard.stderr]) stream.on('data', (text) => (log += text));
  const stop = () => {
    process.off('exit', stop);
    try {
      process.kill(-guard.pid!, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  // Before the profile is removed.
  process.prependListener('exit', stop);
  try {
    const url = await until('code-server to listen', () => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1]);
    return { url, stop, processes: () => processesOfGroup(guard.pid!) };
  } catch (error) {
    stop();
    throw new Error(`${(error as Error).message}\n${log}`);
  }
}

function processesOfGroup(group: number) {
  const table = execFileSync('ps', ['-A', '-ww', '-o', 'pgid=,pid=,stat=,args='], { encoding: 'utf8' });
  return table
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([pgid, , state]) => Number(pgid) === group && !state.startsWith('Z'))
    .map(([, pid, , ...command]) => ({ pid: Number(pid), command: command.join(' ') }));
}
