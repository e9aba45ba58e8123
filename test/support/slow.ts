import { test } from "vitest";

/** For a long test of something that a quicker one covers too. `npm run test:slow` and CI run these. */
export const SLOW = { tags: ["slow"] };

/** As `test.each`, with some of the cases slow. */
export const testEach = (cases, isSlow) => (title, run) => {
  test.each(cases.filter((one, k) => !isSlow(one, k)))(title, run);
  test.each(cases.filter(isSlow))(title, SLOW, run);
};
