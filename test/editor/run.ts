// npm run test:editor [-- WORD]: the tests whose names hold WORD. Names start with "host:" or "browser:".
import { FLOWS } from './browser/flows';
import { PUBLISHING } from './browser/publishing';
import { runBrowserSuite } from './rig/browser-suite';
import { runHostSuite } from './rig/host-suite';
import { conclude } from './rig/report';

async function main(word = ''): Promise<number> {
  const inHost = word.startsWith('browser') ? [] : await runHostSuite(word);
  const { line, exitCode } = conclude([...inHost, ...(await runBrowserSuite([...FLOWS, ...PUBLISHING], word))]);
  console.log(`\n${line}`);
  return exitCode;
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(130));
void main(process.argv[2]).then(process.exit);
