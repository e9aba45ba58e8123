// Takes a tile's starts through `follow`, which the emitter writes, and lists the marks that their orbits leave.
// src/plane/diagram/binning/emit-c.ts defines the names in capitals, and native/runner.ts calls `run`.

#define GROUP (INTERLEAVE * LANES)

typedef void (*HostCall)(int function, int parts, int lanes);

typedef struct {
  const Word *fixed, *roots, *quadrature;
  int roots_rows, quadrature_rows, max_iter, skip;
  // The host reads the arguments of a special function here, and leaves the results.
  Word *exchange;
  HostCall host;
} Work;

// Follows one group, whose columns are `stride` apart. It adds their marks to a list, and gives the list's new end.
static int *follow(const Work *work, const Word *columns, int stride, int *marks);

// Adds the lanes of a mask to the list.
INLINE int *list(int *marks, Mask mask, Vector values) {
  Word words[LANES];
  store(words, values);
  for (unsigned lanes = lanes_of(mask); lanes; lanes &= lanes - 1) *marks++ = (int)words[__builtin_ctz(lanes)];
  return marks;
}

int work_bytes(void) { return sizeof(Work); }

// The arguments are those of tile.c. The marks take the place of the labels, and their number that of the totals.
void run(const int *sizes, const Word *values, const Word *columns, int *marks, void *iterations, double *ends,
         long long *count, char *memory, Word *exchange, HostCall host) {
  const Word *roots = values + sizes[SIZE_FIXED];
  const Work work = {
      .fixed = values,
      .roots = roots,
      .quadrature = roots + sizes[SIZE_ROOTS] * ROW_LENGTH,
      .roots_rows = sizes[SIZE_ROOTS],
      .quadrature_rows = sizes[SIZE_QUADRATURE],
      .max_iter = sizes[SIZE_MAX_ITER],
      .skip = sizes[SIZE_MAX_ITER] - sizes[SIZE_MARKED],
      .exchange = exchange,
      .host = host,
  };
  int *end = marks;
  for (int done = 0; done < sizes[SIZE_COUNT]; done += GROUP)
    end = follow(&work, columns + sizes[SIZE_FIRST] + done, sizes[SIZE_WIDTH], end);
  *count = end - marks;
}
