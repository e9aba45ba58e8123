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

// A batch of a tile's starts: `length` of them from `first` on, and those of the next rows, each `stride` further on. A
// group takes one vector from each row, so it is a patch of the plane and not a line. Its orbits are then more alike, and
// fewer lanes wait for the slowest. With several rows, the length is a whole number of vectors.
typedef struct {
  int first, length, rows, stride;
} Block;

// Where in the batch the vector lies that begins so many starts into a row of the block.
INLINE int entry_of(Block block, int row, int done) { return done * block.rows + row * LANES; }

// Copies one column of consecutive starts. In a grid a y holds for a whole row, and a list is one long row of pairs.
static void load_run(Word *to, const int *sizes, const Word *column, int is_y, int first, int count) {
  int width = sizes[SIZE_WIDTH];
  for (int done = 0, length; done < count; done += length) {
    int across = (first + done) % width;
    length = count - done < width - across ? count - done : width - across;
    if (is_y && sizes[SIZE_IS_GRID]) fill(to + done, length, column[(first + done) / width]);
    else __builtin_memcpy(to + done, column + across, length * sizeof(Word));
  }
}

// The columns come in pairs of an x and a y.
static void load_starts(Work *work, const int *sizes, const Word *columns, Block block) {
  // No state is parked yet, so there is room for a row.
  Word *run = work->states[0];
  for (int k = 0; k < COLUMNS; k++) {
    int is_y = k % 2;
    for (int row = 0; row < block.rows; row++) {
      load_run(run, sizes, columns, is_y, sizes[SIZE_FIRST] + block.first + row * block.stride, block.length);
      for (int done = 0; done < block.length; done += LANES)
        store(work->columns[k] + entry_of(block, row, done), load(run + done));
    }
    pad(work->columns[k], block.rows * block.length);
    columns += is_y ? sizes[SIZE_HEIGHT] : sizes[SIZE_WIDTH];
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
typedef char LooseBytes __attribute__((vector_size(LANES), aligned(1), may_alias));

// Writes a block's results as integers of one byte or of four.
static __attribute__((noinline)) void deliver(void *array, int bytes, Block block, const int *values) {
  for (int row = 0; row < block.rows; row++) {
    char *to = (char *)array + (long long)(block.first + row * block.stride) * bytes;
    int done = 0;
    for (; done + LANES <= block.length; done += LANES) {
      LooseLanes lanes = *(const LooseLanes *)(values + entry_of(block, row, done));
      if (bytes == 4) *(LooseLanes *)(to + 4 * done) = lanes;
      else *(LooseBytes *)(to + done) = __builtin_convertvector(lanes, LooseBytes);
    }
    // Only a single row can end within a vector.
    for (; done < block.length; done++) {
      if (bytes == 4) ((int *)to)[done] = values[done];
      else to[done] = (char)values[done];
    }
  }
}

static void deliver_ends(double *ends, Block block, const Results *results) {
  for (int row = 0; row < block.rows; row++) {
    double *to = ends + 2 * (block.first + row * block.stride);
    for (unsigned k = 0; k < block.length; k++) {
      int entry = entry_of(block, row, k - k % LANES) + k % LANES;
      to[2 * k] = results->ends[0][entry];
      to[2 * k + 1] = results->ends[1][entry];
    }
  }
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

  // A grid is cut into strips of INTERLEAVE rows, and those into blocks. What is left over, and any list, is one long row.
  // Rows are taken to be a whole number of vectors long, which may shift them a little against each other.
  int stride = (sizes[SIZE_WIDTH] + LANES / 2) / LANES * LANES;
  int has_strips = sizes[SIZE_IS_GRID] && sizes[SIZE_WIDTH] >= NARROWEST_STRIP;
  for (int done = 0, rows, length; done < sizes[SIZE_COUNT]; done += rows * length) {
    int left = sizes[SIZE_COUNT] - done;
    rows = has_strips && left / INTERLEAVE >= stride ? INTERLEAVE : 1;
    length = rows > 1 ? stride : left;
    int longest = BATCH / (rows * LANES) * LANES;
    for (int along = 0; along < length; along += longest) {
      Block block = {done + along, length - along < longest ? length - along : longest, rows, stride};
      load_starts(work, sizes, columns, block);
      follow_batch(work, rows * block.length, sizes[SIZE_FIRST_ROUND]);
      add_totals(totals, &work->batch, rows * block.length);
      deliver(label, sizes[SIZE_LABEL_BYTES], block, work->batch.label);
      deliver(iterations, sizes[SIZE_COUNT_BYTES], block, work->batch.iterations);
      if (WITH_ENDS) deliver_ends(ends, block, &work->batch);
    }
  }
}
