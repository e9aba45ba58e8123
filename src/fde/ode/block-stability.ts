import { factorise } from "../../numbers/lu.ts";
import { brief } from "../solver-error.ts";

/** Up to these values of |df/dy| h^order, no spurious growth has been seen. */
const STABLE_UP_TO_ORDER_ONE = 1e4;
const STABLE_ABOVE_ORDER_ONE = 1;
/** A mode that grows at this rate, in the same measure, is lost between two steps. */
const TOO_FAST = 1.5;

/** Judges the length of the block scheme's steps by its Jacobians J = h^order df/dy, which are stored by rows. */
export class StabilityWatch {
  private readonly orders: readonly number[];
  private readonly matrix: Float64Array;
  /** The largest sum that each row of J has had. */
  private readonly stiffness: Float64Array;

  constructor(orders: readonly number[]) {
    this.orders = orders;
    this.matrix = new Float64Array(orders.length ** 2);
    this.stiffness = new Float64Array(orders.length);
  }

  noteStiffness(jacobian: Float64Array): void {
    const d = this.orders.length;
    for (let i = 0; i < d; i++) {
      let sum = 0;
      // The geometric mean of a pair of entries does not depend on the unknowns' units.
      for (let j = 0; j < d; j++) sum += Math.sqrt(Math.abs(jacobian[i * d + j] * jacobian[j * d + i]));
      this.stiffness[i] = Math.max(this.stiffness[i], sum);
    }
  }

  /** The determinant of I - J / TOO_FAST changes its sign when a real eigenvalue of J passes that bound. */
  growsTooFast(jacobian: Float64Array): boolean {
    const d = this.orders.length;
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) this.matrix[i * d + j] = (i === j ? 1 : 0) - jacobian[i * d + j] / TOO_FAST;
    }
    return factorise(this.matrix, d).sign <= 0;
  }

  /** Warns of the first unknown for which n steps were too few to be known as stable. */
  warnings(n: number): string[] {
    for (const [i, order] of this.orders.entries()) {
      const stiffness = this.stiffness[i];
      const bound = order > 1 ? STABLE_ABOVE_ORDER_ONE : STABLE_UP_TO_ORDER_ONE;
      if (stiffness <= bound) continue;
      const enough = 2 * Math.ceil((n / 2) * (stiffness / bound) ** (1 / order));
      return [
        `|df/dy| h^${order} reaches ${brief(stiffness, 3)}, and the scheme is known to be stable only up to ${bound}; use n = ${enough} or more`,
      ];
    }
    return [];
  }
}
