// The float64 example as a program, so that it is timed as the reference is: from start-up, file included.
import { readFileSync } from 'node:fs';
import mechanism from '../../docs/examples/float64.js';

console.log(JSON.stringify(mechanism(JSON.parse(readFileSync(process.argv[2], 'utf8')))));
