// Takes a tile's starts through `follow`, which the emitter writes, and puts the results in their final place.
// src/kernel/backends/native/emit.ts defines the names in capitals, and native/runner.ts calls `run`.

#define GROUP (INTERLEAVE * LANES)
// `follow` reads and writes whole groups, so each array has room beyond its batch.
#define ROOM (BATCH + SPARE_ROOM)

typedef struct {
  int label[ROOM];
  int iterations[ROOM];
  Word ends[2][ROOM];
} Results;

typedef void (*HostCall)(int function, int parts, int lanes);

typedef struct {
  // The words of the starts, and then those of the varied parameter.
  Word columns[COLUMNS][ROOM];
  Word states[STATE_WORDS][ROOM];
  // The first round leaves its results in the batch's order. The later ones have to be scattered there.
  Results batch, later;
  // A round lists the orbits that go on in `parked`, and `places` keeps where in the batch each came from.
  int parked[ROOM], places[ROOM];
  const Word *fixed, *roots, *quadrature;
  int roots_rows, quadrature_rows, max_iter;
  // The host reads the arguments of a special function here, and leaves the results.
  Word *exchange;
  HostCall host;
} Work;

// Does the iterations after `begin` up to `end` for `count` orbits, and gives the number that it has parked.
static int follow(Work *work, Results *results, int count, int begin, int end, int finds_cycles);

// Adds the lanes of a mask to the list of parked orbits. `first` is the number of the first lane.
INLINE int park(Work *work, int listed, unsigned lanes, int first, int count) {
  for (; lanes; lanes &= lanes - 1) {
    int orbit = first + __builtin_ctz(lanes);
    work->parked[listed] = orbit;
    listed += orbit < count;
  }
  return listed;
}

// This may write up to a vector beyond `count`.
INLINE void fill(Word *array, int count, Word value) {
  for (int k = 0; k < count; k += LANES) store(array + k, splat(value));
}

// The spare lanes of the last group repeat the last orbit, so that they end when it does.
INLINE void pad(Word *array, int count) { fill(array + count, GROUP, array[count - 1]); }

// The columns come in pairs of an x and a y. In a grid a y holds for a whole row, and a list is one long row of pairs.
static void load_starts(Work *work, const int *sizes, const Word *columns, int first, int count) {
  int width = sizes[SIZE_WIDTH];
  for (int k = 0; k < COLUMNS; k++) {
    int is_y = k % 2;
    for (int done = 0, length; done < count; done += length) {
      int column = (first + done) % width;
      length = count - done < width - column ? count - done : width - column;
      if (is_y && sizes[SIZE_IS_GRID]) fill(work->columns[k] + done, length, columns[(first + done) / width]);
      else __builtin_memcpy(work->columns[k] + done, columns + column, length * sizeof(Word));
    }
    pad(work->columns[k], count);
    columns += is_y ? sizes[SIZE_HEIGHT] : width;
  }
}

// Moves the entries of the parked orbits to the front.
static __attribute__((noinline)) void close_ranks(Word *array, const int *parked, int count) {
  for (int k = 0; k < count; k++) array[k] = array[parked[k]];
  pad(array, count);
}

// A round is long if the last one ended few orbits, since parking one costs as much as some iterations.
static int next_length(int done, int left, int has_ended_many) {
  static const int lengths[] = ROUND_LENGTHS;
  int wanted = has_ended_many ? done / 2 : done * 5 / 2;
  int k = 0;
  while (k + 1 < (int)(sizeof lengths / sizeof *lengths) && lengths[k] < wanted) k++;
  return 2 * left < 3 * lengths[k] ? left : lengths[k];
}

// Between two rounds the orbits that go on close ranks, so that few lanes idle.
static void follow_batch(Work *work, int count, int first_round) {
  for (int begin = 0, end = first_round;;) {
    // Where its end point is wanted, an orbit in a cycle has to be where it would be at the limit.
    int is_in_phase = (work->max_iter - end) % (end - begin) == 0;
    Results *results = begin ? &work->later : &work->batch;
    int left = follow(work, results, count, begin, end, begin && (!WITH_ENDS || is_in_phase));
    for (int k = 0; begin && k < count; k++) {
      int place = work->places[k];
      work->batch.label[place] = results->label[k];
      work->batch.iterations[place] = results->iterations[k];
      for (int axis = 0; WITH_ENDS && axis < 2; axis++) work->batch.ends[axis][place] = results->ends[axis][k];
    }
    if (!left) return;

    for (int k = 0; k < left; k++) work->places[k] = begin ? work->places[work->parked[k]] : work->parked[k];
    for (int word = 0; word < STATE_WORDS; word++) close_ranks(work->states[word], work->parked, left);
    for (int k = FIRST_VARIED_COLUMN; k < COLUMNS; k++) close_ranks(work->columns[k], work->parked, left);
    begin = end;
    end += next_length(end, work->max_iter - end, 4 * left < 3 * count);
    count = left;
  }
}

#define INTEGER_LANES (VECTOR_BYTES / 4)
typedef int LooseIntegers __attribute__((vector_size(VECTOR_BYTES), aligned(4), may_alias));
typedef char LooseBytes __attribute__((vector_size(INTEGER_LANES), aligned(1), may_alias));

// Writes integers of one byte or of four, from the entry `first` on.
static __attribute__((noinline)) void deliver(void *array, int bytes, int first, const int *values, int count) {
  char *to = (char *)array + (long long)first * bytes;
  if (bytes == 4) {
    __builtin_memcpy(to, values, 4 * count);
    return;
  }
  int k = 0;
  for (; k + INTEGER_LANES <= count; k += INTEGER_LANES)
    *(LooseBytes *)(to + k) = __builtin_convertvector(*(const LooseIntegers *)(values + k), LooseBytes);
  for (; k < count; k++) to[k] = (char)values[k];
}

// For each label from FIRST_LABEL on, `totals` has the number of starts and the sum of their iterations.
static void add_totals(long long *totals, const Results *results, int count) {
  for (int k = 0; k < count;) {
    // Most of a plane is long runs of one label, which are summed a vector at a time.
    int label = results->label[k];
    int first = k;
    Integers sums = {0};
    for (; k + INTEGER_LANES <= count; k += INTEGER_LANES) {
      if (any_bit(*(const LooseIntegers *)(results->label + k) ^ label)) break;
      sums += *(const LooseIntegers *)(results->iterations + k);
    }
    long long *total = totals + 2 * (label - FIRST_LABEL);
    total[0] += k - first;
    for (int lane = 0; k > first && lane < INTEGER_LANES; lane++) total[1] += sums[lane];

    int stop = k + INTEGER_LANES < count ? k + INTEGER_LANES : count;
    for (; k < stop; k++) {
      total = totals + 2 * (results->label[k] - FIRST_LABEL);
      total[0]++;
      total[1] += results->iterations[k];
    }
  }
}

int work_bytes(void) { return sizeof(Work) + VECTOR_BYTES; }

void run(const int *sizes, const Word *values, const Word *columns, void *label, void *iterations, double *ends,
         long long *totals, char *memory, Word *exchange, HostCall host) {
  // Vectors are quickest at an address that is a multiple of their size.
  Work *work = (Work *)(memory + -(unsigned long long)memory % VECTOR_BYTES);
  work->fixed = values;
  work->roots = values + sizes[SIZE_FIXED];
  work->roots_rows = sizes[SIZE_ROOTS];
  work->quadrature = work->roots + work->roots_rows * ROW_LENGTH;
  work->quadrature_rows = sizes[SIZE_QUADRATURE];
  work->max_iter = sizes[SIZE_MAX_ITER];
  work->exchange = exchange;
  work->host = host;

  for (int done = 0; done < sizes[SIZE_COUNT]; done += BATCH) {
    int count = sizes[SIZE_COUNT] - done < BATCH ? sizes[SIZE_COUNT] - done : BATCH;
    load_starts(work, sizes, columns, sizes[SIZE_FIRST] + done, count);
    follow_batch(work, count, sizes[SIZE_FIRST_ROUND]);
    add_totals(totals, &work->batch, count);
    deliver(label, sizes[SIZE_LABEL_BYTES], done, work->batch.label, count);
    deliver(iterations, sizes[SIZE_COUNT_BYTES], done, work->batch.iterations, count);
    for (int k = 0; WITH_ENDS && k < 2 * count; k++) ends[2 * done + k] = work->batch.ends[k % 2][k / 2];
  }
}
