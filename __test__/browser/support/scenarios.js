// Runs tests of the router, each on a site and in a tab of its own.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { visitSite } from './routed-site.js';

/** Gives a function like `test`. The page may have no errors but failed requests. */
export function scenarios(openTab, shared) {
  return (title, ...rest) =>
    test(title, async (t) => {
      const [check, own] = rest.toReversed();
      const { page, problems } = await openTab(t);
      await check(page, await visitSite(t, page, { ...shared, ...own }));
      const isExpected = (problem) => problem.startsWith('Failed to load resource');
      assert.deepEqual(
        problems.filter((problem) => !isExpected(problem)),
        [],
      );
    });
}
