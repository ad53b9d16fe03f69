// Two C yardsticks for the search (deadline+start, W = 8, pinned tasks, one instance of each resource).
//   plain:  the paper's EAT vectors, with no allocation: what a careful C programmer writes first.
//   avx512: every T_est in vector registers, for n <= 32 and small times: an estimate of the limit.
//
// Standard input holds whole numbers: which search (0 plain, 1 avx512), k, the number of sets, and the sets, with
// their tasks sorted by deadline. The program answers 0 if it cannot run that search on them, and otherwise 1.
// Then it serves requests until the input ends:
//   0:      search each set, and print a line for each: found, evaluations, and the start of each task if found.
//   P > 0:  search all the sets P times, and print the nanoseconds, the number found and the evaluations.
#if defined(__AVX512F__) && defined(__BMI2__)
#include <immintrin.h>
#endif
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { W = 8, SLOTS = 32 };

typedef struct {
  int64_t arrival, duration, deadline;
  uint8_t processor, nx, ns, x[SLOTS], s[SLOTS];
} Task;

typedef struct {
  _Alignas(64) int32_t arrival[32], duration[32], deadline[32];
  uint32_t conflicts[32];
  int n, slots, narrow;
  int64_t budget;
  Task *tasks;
} Set;

typedef struct { int64_t h, est; int task; } Candidate;

static int k, *next, *level_size, *level_at;
static int64_t evaluations, *starts, *eats;
static Candidate *candidates;

// next[] links the remaining tasks in deadline order; next[n] is the head.
static int plain(const Set *set) {
  const int n = set->n, slots = set->slots, width = k < n ? k : n;
  int64_t left = set->budget;
  for (int i = 0; i < n; i++) next[i] = i + 1;
  next[n] = 0;
  memset(eats, 0, 2 * slots * sizeof *eats);
  int depth = 0;
  while (depth < n) {
    int nk = n - depth < k ? n - depth : k, feasible = 1;
    if (nk > left) break;
    left -= nk;
    int64_t *shared = eats + 2 * slots * depth, *exclusive = shared + slots;
    Candidate *c = candidates + (size_t)width * depth;
    for (int j = 0, before = n; j < nk; j++, before = next[before]) {
      const Task *t = &set->tasks[next[before]];
      int64_t est = exclusive[t->processor] > t->arrival ? exclusive[t->processor] : t->arrival;
      for (int r = 0; r < t->nx; r++) est = exclusive[t->x[r]] > est ? exclusive[t->x[r]] : est;
      for (int r = 0; r < t->ns; r++) est = shared[t->s[r]] > est ? shared[t->s[r]] : est;
      if (est + t->duration > t->deadline) { feasible = 0; break; }
      c[j] = (Candidate){t->deadline + W * est, est, before};
    }
    level_size[depth] = feasible ? nk : 0;
    while (level_size[depth] == 0) {
      if (--depth < 0) goto done;
      next[level_at[2 * depth]] = level_at[2 * depth + 1];
    }
    c = candidates + (size_t)width * depth;
    nk = n - depth < k ? n - depth : k;
    int best = 0;
    for (int j = 1; j < nk; j++) best = c[j].h < c[best].h ? j : best;
    c[best].h = INT64_MAX;
    level_size[depth]--;
    int before = c[best].task, i = next[before];
    level_at[2 * depth] = before, level_at[2 * depth + 1] = i;
    next[before] = next[i];
    const Task *t = &set->tasks[i];
    int64_t finish = (starts[i] = c[best].est) + t->duration;
    shared = eats + 2 * slots * ++depth, exclusive = shared + slots;
    memcpy(shared, shared - 2 * slots, 2 * slots * sizeof *eats);
    exclusive[t->processor] = finish;
    for (int r = 0; r < t->nx; r++) shared[t->x[r]] = exclusive[t->x[r]] = finish;
    for (int r = 0; r < t->ns; r++) exclusive[t->s[r]] = finish > exclusive[t->s[r]] ? finish : exclusive[t->s[r]];
  }
done:
  evaluations += set->budget - left;
  return depth == n;
}

#if defined(__AVX512F__) && defined(__BMI2__)
// With one instance per resource, placing a task raises T_est to its finish for exactly the tasks it conflicts with.
static int avx512(const Set *set) {
  struct { __m512i lo, hi; uint32_t remaining, untried; } stack[33];
  const __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), most = _mm512_set1_epi32(INT32_MAX);
  const __m512i p0 = _mm512_load_si512(set->duration), p1 = _mm512_load_si512(set->duration + 16);
  const __m512i d0 = _mm512_load_si512(set->deadline), d1 = _mm512_load_si512(set->deadline + 16);
  const __m512i latest0 = _mm512_sub_epi32(d0, p0), latest1 = _mm512_sub_epi32(d1, p1);
  const __m512i key0 = _mm512_or_si512(_mm512_slli_epi32(d0, 5), lanes);
  const __m512i key1 = _mm512_or_si512(_mm512_slli_epi32(d1, 5), _mm512_add_epi32(lanes, _mm512_set1_epi32(16)));
  __m512i lo = _mm512_load_si512(set->arrival), hi = _mm512_load_si512(set->arrival + 16);
  const uint32_t first_k = k >= 32 ? ~0u : (1u << k) - 1;
  uint32_t remaining = set->n == 32 ? ~0u : (1u << set->n) - 1;
  int64_t left = set->budget;
  int depth = 0;
  while (remaining) {
    uint32_t window = _pdep_u32(first_k, remaining);
    int nk = __builtin_popcount(window);
    if (nk > left) break;
    left -= nk;
    if (_mm512_mask_cmpgt_epi32_mask(window, lo, latest0) | _mm512_mask_cmpgt_epi32_mask(window >> 16, hi, latest1)) {
      do {
        if (--depth < 0) goto done;
      } while (!(window = stack[depth].untried));
      lo = stack[depth].lo, hi = stack[depth].hi, remaining = stack[depth].remaining;
    }
    __m512i h = _mm512_min_epi32(_mm512_mask_add_epi32(most, window, key0, _mm512_slli_epi32(lo, 8)),
                                 _mm512_mask_add_epi32(most, window >> 16, key1, _mm512_slli_epi32(hi, 8)));
    h = _mm512_min_epi32(h, _mm512_shuffle_epi32(h, _MM_PERM_CDAB));
    h = _mm512_min_epi32(h, _mm512_shuffle_epi32(h, _MM_PERM_BADC));
    h = _mm512_min_epi32(h, _mm512_shuffle_i32x4(h, h, _MM_PERM_CDAB));
    h = _mm512_min_epi32(h, _mm512_shuffle_i32x4(h, h, _MM_PERM_BADC));
    int i = _mm_cvtsi128_si32(_mm512_castsi512_si128(h)) & 31;
    __m512i finish = _mm512_permutex2var_epi32(_mm512_add_epi32(lo, p0), h, _mm512_add_epi32(hi, p1));
    stack[depth].lo = lo, stack[depth].hi = hi, stack[depth].remaining = remaining, stack[depth++].untried = window & ~(1u << i);
    starts[i] = _mm_cvtsi128_si32(_mm512_castsi512_si128(finish)) - set->duration[i];
    remaining &= ~(1u << i);
    lo = _mm512_mask_max_epi32(lo, set->conflicts[i], lo, finish);
    hi = _mm512_mask_max_epi32(hi, set->conflicts[i] >> 16, hi, finish);
  }
done:
  evaluations += set->budget - left;
  return !remaining;
}
#endif

static int64_t number(void) {
  long long v;
  if (scanf("%lld", &v) != 1) exit(2);
  return v;
}

static void *zeroed(size_t count, size_t size) {
  void *memory = calloc(count + 1, size);
  if (!memory) exit(3);
  return memory;
}

static void read_set(Set *set) {
  memset(set, 0, sizeof *set);
  set->n = number(), set->slots = number(), set->budget = number(), set->narrow = set->n <= 32;
  set->tasks = zeroed(set->n, sizeof(Task));
  uint32_t xs[32] = {0}, ss[32] = {0};
  for (int i = 0; i < set->n; i++) {
    Task *t = &set->tasks[i];
    t->arrival = number(), t->duration = number(), t->deadline = number(), t->processor = number();
    uint32_t x = number(), s = number();
    for (int r = 0; r < SLOTS; r++) {
      if (x >> r & 1) t->x[t->nx++] = r;
      if (s >> r & 1) t->s[t->ns++] = r;
    }
    if (!(set->narrow &= t->deadline < 1 << 22)) continue;
    set->arrival[i] = t->arrival, set->duration[i] = t->duration, set->deadline[i] = t->deadline;
    xs[i] = x | 1u << t->processor, ss[i] = s;
    for (int j = 0; j < i; j++)
      if (xs[i] & (xs[j] | ss[j]) || ss[i] & xs[j]) set->conflicts[i] |= 1u << j, set->conflicts[j] |= 1u << i;
  }
}

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e9 + t.tv_nsec;
}

typedef int Search(const Set *);

static Set *sets;
static int count;

static void print_answers(Search *search) {
  for (int i = 0; i < count; i++) {
    evaluations = 0;
    int found = search(&sets[i]);
    printf("%d %lld", found, (long long)evaluations);
    for (int j = 0; found && j < sets[i].n; j++) printf(" %lld", (long long)starts[j]);
    putchar('\n');
  }
}

static void print_timing(Search *search, long passes) {
  long found = 0;
  for (int i = 0; i < count; i++) search(&sets[i]); // refills the caches, as the Go side does
  evaluations = 0;
  double begin = now();
  while (passes--)
    for (int i = 0; i < count; i++) found += search(&sets[i]);
  printf("%.0f %ld %lld\n", now() - begin, found, (long long)evaluations);
}

int main(void) {
  const int wants_vectors = number();
  k = number(), count = number();
  int n = 0, narrow = 1;
  if (!(sets = aligned_alloc(64, count * sizeof(Set)))) return 3;
  for (int i = 0; i < count; i++) {
    read_set(&sets[i]);
    n = sets[i].n > n ? sets[i].n : n, narrow &= sets[i].narrow;
  }
  next = zeroed(n + 1, sizeof(int)), level_size = zeroed(n + 1, sizeof(int)), level_at = zeroed(2 * n, sizeof(int));
  starts = zeroed(n, sizeof(int64_t)), eats = zeroed((size_t)2 * SLOTS * (n + 1), sizeof(int64_t));
  candidates = zeroed((size_t)(k < n ? k : n) * n, sizeof(Candidate));

  Search *search = wants_vectors ? NULL : plain;
#if defined(__AVX512F__) && defined(__BMI2__)
  if (wants_vectors && narrow) search = avx512;
#endif
  printf("%d\n", search != NULL);
  for (long passes; search && fflush(stdout) == 0 && scanf("%ld", &passes) == 1;)
    passes ? print_timing(search, passes) : print_answers(search);
  return 0;
}
