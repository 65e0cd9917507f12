import { writeFileSync } from 'node:fs';
import { problemJsonSchema } from '../src/problem/json-schema';

writeFileSync(process.argv[2], JSON.stringify(problemJsonSchema()));
