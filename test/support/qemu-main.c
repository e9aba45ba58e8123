// Follows a kernel's source. It reads the lengths and the contents of the arrays of `run`, and writes them back after it.
#include <stdio.h>
#include <stdlib.h>

#ifndef ON_NEON
#error this is meant to test the NEON instructions
#endif

enum { ARRAYS = 9 };

int main(void) {
  int lengths[ARRAYS];
  void *arrays[ARRAYS];
  if (fread(lengths, sizeof lengths, 1, stdin) != 1) return 1;
  for (int k = 0; k < ARRAYS; k++) {
    arrays[k] = malloc(lengths[k] + 1);
    if (fread(arrays[k], 1, lengths[k], stdin) != (size_t)lengths[k]) return 1;
  }
  run(arrays[0], arrays[1], arrays[2], arrays[3], arrays[4], arrays[5], arrays[6], calloc(work_bytes(), 1), arrays[8], 0);
  for (int k = 0; k < ARRAYS; k++) fwrite(arrays[k], 1, lengths[k], stdout);
  return 0;
}
