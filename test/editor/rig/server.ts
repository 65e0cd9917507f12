// Starts code-server on a free loopback port, with a fresh profile.
import { execFileSync, spawn } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installCodeServer, type Release } from './install';
import { freshFolder, VSIX, writeFile } from './paths';
import { until } from './wait';

/** Nothing pops up, and nothing reaches for the network. */
export const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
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
  release?: Release;
  /** Gives the program that the extension host is to take for its own, and so to fork. */
  forks?: () => string;
  restricted?: boolean;
  settings?: object;
  env?: NodeJS.ProcessEnv;
}

export interface Server {
  url: string;
  /** The processes that it has started, and theirs, whose command lines hold this text. */
  processes(text: string): { pid: number; program(): string }[];
  /** Of all its extension hosts so far. */
  hostLog(): string;
  /** The extension's own folder in the profile. */
  storage: string;
  stop(): void;
}

function launch(release: Release, profile: string, extensions: string) {
  const { node, entry } = installCodeServer(release);
  const env: NodeJS.ProcessEnv = { ...process.env, EXTENSIONS_GALLERY: '{}', TMPDIR: profile };
  for (const name of ['CONFIG', 'DATA', 'CACHE']) env[`XDG_${name}_HOME`] = join(profile, name);
  for (const name of ['PORT', 'CODE_SERVER_HOST', 'VSCODE_IPC_HOOK_CLI', 'NODE_OPTIONS']) delete env[name];
  return { node, env, args: [entry, '--user-data-dir', profile, '--extensions-dir', extensions] };
}

const withExtension: Partial<Record<Release, string>> = {};

function installExtension(release: Release): string {
  const extensions = freshFolder();
  const { node, args, env } = launch(release, freshFolder(), extensions);
  execFileSync(node, [...args, '--install-extension', VSIX], { env, stdio: 'pipe', timeout: 300_000 });
  return extensions;
}

/** The server hands its flags down to the extension host, where `fork` takes its program from `process.execPath`. */
function flagsToFork(program: string): string[] {
  const code = `if (process.argv.includes('--type=extensionHost')) process.execPath = ${JSON.stringify(program)};`;
  return [`--require=${writeFile(join(freshFolder(), 'forks.cjs'), code)}`];
}

export async function startServer(options: ServerOptions): Promise<Server> {
  const { installed, release = 'current', forks, restricted, settings, env: more } = options;
  const profile = freshFolder();
  writeFile(join(profile, 'User/settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  const extensions = installed ? (withExtension[release] ??= installExtension(release)) : freshFolder();
  const { node, args, env } = launch(release, profile, extensions);
  if (forks) args.unshift(...flagsToFork(forks()));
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
    const storage = join(profile, 'User/globalStorage/subgrad.subgrad');
    return {
      url,
      storage,
      stop,
      processes: (text) => processesOfGroup(guard.pid!, text),
      hostLog: () => hostLog(profile),
    };
  } catch (error) {
    stop();
    throw new Error(`${(error as Error).message}\n${log}`);
  }
}

function hostLog(profile: string): string {
  const logs = join(profile, 'logs');
  const files = readdirSync(logs, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('exthost.log'));
  return files.map((file) => readFileSync(join(logs, file), 'utf8')).join('\n');
}

/** As the system has it, whatever the process calls itself. */
function programOf(pid: string): string {
  if (process.platform === 'linux') return readlinkSync(`/proc/${pid}/exe`);
  return execFileSync('ps', ['-o', 'comm=', '-p', pid], { encoding: 'utf8' }).trim();
}

function processesOfGroup(group: number, text: string) {
  const table = execFileSync('ps', ['-A', '-ww', '-o', 'pgid=,pid=,stat=,args='], { encoding: 'utf8' });
  return table
    .split('\n')
    .filter((line) => line.includes(text))
    .map((line) => line.trim().split(/\s+/))
    .filter(([pgid, , state]) => Number(pgid) === group && !state.startsWith('Z'))
    .map(([, pid]) => ({ pid: Number(pid), program: () => programOf(pid) }));
}
