// npm run test:editor [-- WORD]: the tests whose names hold WORD. Names start with "host:" or "browser:".
import { BROWSER_TESTS } from './browser/flows';
import { runBrowserSuite } from './rig/browser-suite';
import { runHostSuite } from './rig/host-suite';

async function main(word = ''): Promise<number> {
  const inHost = word.startsWith('browser') ? [] : await runHostSuite(word);
  const verdicts = [...inHost, ...(await runBrowserSuite(BROWSER_TESTS, word))];
  const failed = verdicts.filter(({ error }) => error !== undefined).length;
  console.log(`\n${verdicts.length - failed} passed, ${failed} failed`);
  return failed > 0 || verdicts.length === 0 ? 1 : 0;
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(130));
void main(process.argv[2]).then(process.exit);
