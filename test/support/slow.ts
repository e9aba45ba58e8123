import { test } from "vitest";

/** For a long test of something that a quicker one covers too. `npm test` leaves these to `npm run test:slow`. */
export const SLOW = { tags: ["slow"] };

/** As `test.each`, with some of the cases slow. An empty list is a fault, since it would pass without a test. */
export function testEach(cases, isSlow = () => false) {
  if (cases.length === 0) throw new Error("there are no cases to test");
  return (title, run) => {
    test.each(cases.filter((one, k) => !isSlow(one, k)))(title, run);
    test.each(cases.filter(isSlow))(title, SLOW, run);
  };
}

/** Choices for `isSlow`. */
export const all = () => true;
export const allButFirst = (_, k) => k > 0;
export const allButOneIn = (count) => (_, k) => k % count > 0;
