// The tuned float64 mechanism as a program, so that it is timed as the reference is: from start-up, file included.
import { readFileSync } from 'node:fs';
import { tuned } from '../mutants/tuned.js';

console.log(JSON.stringify(tuned(JSON.parse(readFileSync(process.argv[2], 'utf8')))));
