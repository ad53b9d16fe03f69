// A yardstick for the restarts: the least work that a descent in vector lanes can do.
// It takes pinned tasks, one instance of each resource and short times. A task has only a
// key, which is its earliest start plus a bias that stays fixed during a descent.
//
// Standard input holds whole numbers: the count of descents, the count of tasks, and for
// each task its arrival, duration and deadline and then a 0 or 1 for each task, which says
// whether the two are rivals. The program prints the nanoseconds, the descents that it
// made, and the starts of the last one.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined(__AVX512BW__)
enum { LANES = 32 };
#elif defined(__AVX2__)
enum { LANES = 16 };
#else
enum { LANES = 8 };
#endif
enum { MAX_TASKS = 256, BITS = 16, PLACED = 0xffff, FIRST_BIAS = 4096, DIE_FACE = 1 << 14, FADE = 128 };

typedef uint16_t Row __attribute__((vector_size(2 * LANES), may_alias));
typedef int16_t SignedRow __attribute__((vector_size(2 * LANES)));

#if defined(__AVX512BW__)
#include <immintrin.h>
static Row least_of(Row a, Row b) { return (Row)_mm512_min_epu16((__m512i)a, (__m512i)b); }
static Row greatest_of(Row a, Row b) { return (Row)_mm512_max_epu16((__m512i)a, (__m512i)b); }
static Row if_equal(Row a, Row b, Row then, Row otherwise) {
  return (Row)_mm512_mask_blend_epi16(_mm512_cmpeq_epi16_mask((__m512i)a, (__m512i)b), (__m512i)otherwise, (__m512i)then);
}
#elif defined(__AVX2__)
#include <immintrin.h>
static Row least_of(Row a, Row b) { return (Row)_mm256_min_epu16((__m256i)a, (__m256i)b); }
static Row greatest_of(Row a, Row b) { return (Row)_mm256_max_epu16((__m256i)a, (__m256i)b); }
static Row if_equal(Row a, Row b, Row then, Row otherwise) {
  return (Row)_mm256_blendv_epi8((__m256i)otherwise, (__m256i)then, (__m256i)(a == b));
}
#else
static Row least_of(Row a, Row b) { return b ^ ((a ^ b) & (Row)(a < b)); }
static Row greatest_of(Row a, Row b) { return a ^ ((a ^ b) & (Row)(a < b)); }
static Row if_equal(Row a, Row b, Row then, Row otherwise) { return otherwise ^ ((then ^ otherwise) & (Row)(a == b)); }
#endif

typedef struct {
  uint16_t arrival, duration, deadline;
  uint16_t rivals[MAX_TASKS / BITS];  // the highest bit first
} Task;

static int n;
static Task tasks[MAX_TASKS];
static Row key[MAX_TASKS], bias[MAX_TASKS], urgency[MAX_TASKS], start[MAX_TASKS];
static Row finish, rivals[MAX_TASKS / BITS];  // of the tasks just placed

// Delays the rivals of the tasks just placed, and returns each lane's task of least key.
static Row choose(void) {
  Row least = ~(Row){0}, chosen = {0}, number = {0};
  for (int first = 0; first < n; first += BITS) {
    SignedRow bits = (SignedRow)rivals[first / BITS];
    const int end = first + BITS < n ? first + BITS : n;
    for (int j = first; j < end; j++) {
      key[j] = greatest_of(key[j], (finish + bias[j]) & (Row)(bits < 0));
      least = least_of(least, key[j]);
      chosen = if_equal(key[j], least, number, chosen);
      bits = (SignedRow)((Row)bits + (Row)bits);
      number += 1;
    }
  }
  return chosen;
}

// Returns a row's lanes as an array, so that the compiler writes one without loading the rest.
static uint16_t *cells(Row *row) { return (uint16_t *)row; }

static void descend(void) {
  finish = (Row){0};
  memset(rivals, 0, sizeof *rivals * ((n + BITS - 1) / BITS));
  for (int step = 0; step < n; step++) {
    const Row chosen = choose();
    for (int lane = 0; lane < LANES; lane++) {
      const int j = chosen[lane];
      const uint16_t at = cells(&key[j])[lane] - cells(&bias[j])[lane];
      cells(&start[j])[lane] = at;
      cells(&finish)[lane] = at + tasks[j].duration;
      cells(&key[j])[lane] = PLACED;
      for (int word = 0; word * BITS < n; word++) cells(&rivals[word])[lane] = tasks[j].rivals[word];
    }
  }
}

// Makes the late tasks more urgent, and sets the keys up for a descent.
static void prepare(Row *dice) {
  for (int j = 0; j < n; j++) {
    *dice = *dice * 25173 + 13849;
    const Row late = (Row)(start[j] + tasks[j].duration > tasks[j].deadline);
    urgency[j] += (late & *dice / DIE_FACE) - urgency[j] / FADE;
    bias[j] = (uint16_t)(FIRST_BIAS + tasks[j].deadline / 16) - urgency[j];
    key[j] = bias[j] + tasks[j].arrival;
  }
}

static long read_number(long most) {
  long number;
  if (scanf("%ld", &number) != 1 || number < 0 || number > most) {
    fputs("descents: a number is missing or out of range\n", stderr);
    exit(2);
  }
  return number;
}

static long nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000000L + now.tv_nsec;
}

int main(void) {
  const long rounds = (read_number(1L << 40) + LANES - 1) / LANES;
  n = read_number(MAX_TASKS);
  for (int i = 0; i < n; i++) {
    tasks[i].arrival = read_number(INT16_MAX);
    tasks[i].duration = read_number(INT16_MAX);
    tasks[i].deadline = read_number(INT16_MAX);
    for (int j = 0; j < n; j++) tasks[i].rivals[j / BITS] |= read_number(1) << (BITS - 1 - j % BITS);
  }
  Row dice = {0};
  for (int lane = 0; lane < LANES; lane++) dice[lane] = 4099 * lane;

  const long began = nanoseconds();
  for (long round = 0; round < rounds; round++) {
    prepare(&dice);
    descend();
  }
  printf("%ld %ld\n", nanoseconds() - began, rounds * LANES);
  for (int j = 0; j < n; j++) printf("%d\n", start[j][0]);
  return 0;
}
