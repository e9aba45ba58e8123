export interface QuadratureRule {
  nodes: number[];
  weights: number[];
}

const MAX_NODES = 512;
/** Convergence is cubic, and two or three sweeps are usual. */
const MAX_SWEEPS = 50;
/** The matrix has a norm of about 1, so an entry this small counts as zero. */
const NEGLIGIBLE = 1e-17;
const JUST_BELOW_ONE = 1 - Number.EPSILON / 2;

/** A symmetric tridiagonal matrix on its way to diagonal form, and the first row of the rotations applied so far. */
interface Reduction {
  readonly diagonal: number[];
  readonly offDiagonal: number[];
  readonly firstRow: number[];
}

/**
 * The recurrence of the orthonormal Jacobi polynomials for the weight (1 - x)^-alpha on (-1, 1), from DLMF 18.9.2. With
 * m = 2k - alpha, the diagonal is -alpha^2 / (m (m + 2)), and beside it stands 2k (k - alpha) / (m sqrt(m^2 - 1)).
 */
function jacobiMatrix(alpha: number, count: number): Reduction {
  const diagonal = [alpha / (2 - alpha)];
  const offDiagonal: number[] = [];
  for (let k = 1; k < count; k++) {
    const m = 2 * k - alpha;
    diagonal.push(-(alpha * alpha) / (m * (m + 2)));
    // m^2 - 1 is taken in factors, since it cancels for k = 1 as alpha nears 1.
    offDiagonal.push((2 * k * (k - alpha)) / (m * Math.sqrt((2 * k - 1 - alpha) * (m + 1))));
  }
  return { diagonal, offDiagonal, firstRow: diagonal.map((_, k) => (k === 0 ? 1 : 0)) };
}

/** One implicit QR step with Wilkinson's shift on rows 0 to `last` (Golub and Van Loan, Matrix Computations, 8.3). */
function sweep({ diagonal, offDiagonal, firstRow }: Reduction, last: number): void {
  // The shift is the eigenvalue of the last 2 by 2 block that is nearer to its last entry.
  const halfGap = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = offDiagonal[last - 1];
  const shift = diagonal[last] - corner ** 2 / (halfGap + (halfGap < 0 ? -1 : 1) * Math.hypot(halfGap, corner));

  // Givens rotations chase the entry outside the three diagonals down and out of the matrix.
  let pivot = diagonal[0] - shift;
  let bulge = offDiagonal[0];
  for (let k = 0; k < last; k++) {
    const length = Math.hypot(pivot, bulge);
    const cosine = pivot / length;
    const sine = bulge / length;
    if (k > 0) offDiagonal[k - 1] = length;
    const mixed = sine * (diagonal[k + 1] - diagonal[k]) + 2 * cosine * offDiagonal[k];
    diagonal[k] += sine * mixed;
    diagonal[k + 1] -= sine * mixed;
    offDiagonal[k] = cosine * mixed - offDiagonal[k];
    const left = firstRow[k];
    const right = firstRow[k + 1];
    firstRow[k] = cosine * left + sine * right;
    firstRow[k + 1] = cosine * right - sine * left;
    if (k + 1 === last) break;
    pivot = offDiagonal[k];
    bulge = sine * offDiagonal[k + 1];
    offDiagonal[k + 1] *= cosine;
  }
}

/**
 * The Gauss rule for the weight (1 - alpha) (1 - s)^-alpha on (0, 1), by Golub and Welsch (Math. Comp. 23, 1969): the
 * nodes are the eigenvalues of the Jacobi matrix, and the weights are the squared first entries of its eigenvectors.
 *
 * The Caputo derivative of f at z is z^(1 - alpha) / gamma(2 - alpha) times the weighted sum of f'(node z).
 * Arguments outside 0 <= alpha <= 1 and 1 <= count <= 512 give one NaN node, since an empty rule would sum to 0.
 */
export function caputoQuadrature(alpha: number, count: number): QuadratureRule {
  const isSupported = alpha >= 0 && alpha <= 1 && Number.isInteger(count) && count >= 1 && count <= MAX_NODES;
  if (!isSupported) return { nodes: [Number.NaN], weights: [Number.NaN] };
  if (alpha === 1) return { nodes: Array(count).fill(1), weights: Array(count).fill(1 / count) };
  const reduction = jacobiMatrix(alpha, count);
  const { diagonal, offDiagonal, firstRow } = reduction;
  for (let last = count - 1; last > 0; last--) {
    for (let k = 0; k < MAX_SWEEPS && Math.abs(offDiagonal[last - 1]) > NEGLIGIBLE; k++) sweep(reduction, last);
  }
  const ascending = diagonal.map((_, k) => k).sort((j, k) => diagonal[j] - diagonal[k]);
  const total = firstRow.reduce((sum, component) => sum + component ** 2, 0);
  return {
    nodes: ascending.map((k) => Math.min((1 + diagonal[k]) / 2, JUST_BELOW_ONE)),
    weights: ascending.map((k) => firstRow[k] ** 2 / total),
  };
}
