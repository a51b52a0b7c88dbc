// Checks every conformance case, and prints the exact results as JSON.
import { resultsOfAllCases } from '../../conformance/check.js';
import { runtime } from '../runtime.js';

console.log(JSON.stringify({ runtime, results: await resultsOfAllCases() }));
