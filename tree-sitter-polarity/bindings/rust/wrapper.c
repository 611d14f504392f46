// The generated parser of the dialect on the include path, with a quicker lexer. That one searches
// tables at every character, so the helpers here let the compiler turn them into bit tests.

#include "tree_sitter/parser.h"

// Other compilers might work out the masks at run time, so they get the lexer as it is.
#if defined(__GNUC__) && defined(__OPTIMIZE__)

#define UNROLLED _Pragma("GCC unroll 32")
#define FOLDED static inline __attribute__((always_inline))

typedef struct {
  uint64_t halves[2];
} AsciiSet;

FOLDED void add_range(AsciiSet *set, int32_t first, int32_t last) {
  UNROLLED for (int32_t half = 0; half < 2; half++) {
    int32_t low = first - 64 * half, high = last - 64 * half;
    if (low > 63 || high < 0) continue;
    set->halves[half] |= (~0ull << (low < 0 ? 0 : low)) & (~0ull >> (high > 63 ? 0 : 63 - high));
  }
}

FOLDED bool has(AsciiSet set, int32_t ascii) {
  return (ascii < 64 ? set.halves[0] : set.halves[1]) >> (ascii & 63) & 1;
}

FOLDED bool is_in_ranges(const TSCharacterRange *ranges, uint32_t len, int32_t character) {
  enum { MOST_ASCII_RANGES = 8 };
  bool has_more = len > MOST_ASCII_RANGES && ranges[MOST_ASCII_RANGES].start <= 0x7f;
  if ((uint32_t)character > 0x7f || has_more) return set_contains(ranges, len, character);
  AsciiSet set = {{0, 0}};
  UNROLLED for (uint32_t i = 0; i < MOST_ASCII_RANGES; i++) {
    if (i < len) add_range(&set, ranges[i].start, ranges[i].end);
  }
  return has(set, character);
}

#define set_contains is_in_ranges

// A map has pairs of a character and the state that it leads to.
#undef ADVANCE_MAP
#define ADVANCE_MAP(...)                                                           \
  {                                                                                \
    static const uint16_t map[] = {__VA_ARGS__};                                   \
    enum { LENGTH = sizeof(map) / sizeof(map[0]) };                                \
    AsciiSet keys = {{0, 0}};                                                      \
    UNROLLED for (int i = 0; i < LENGTH; i += 2) add_range(&keys, map[i], map[i]); \
    if ((uint32_t)lookahead > 0x7f || has(keys, lookahead)) {                      \
      UNROLLED for (int i = 0; i < LENGTH; i += 2) {                               \
        if (map[i] == lookahead) ADVANCE(map[i + 1]);                              \
      }                                                                            \
    }                                                                              \
  }

#endif

// The lexer would call `lexer->eof(lexer)` at every character, but only NUL can be the end.
#define eof(lexer) lookahead == 0 && (lexer)->eof(lexer)

#include "src/parser.c"
