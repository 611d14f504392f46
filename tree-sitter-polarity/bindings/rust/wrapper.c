// The generated parser of the dialect on the include path, with a quicker test for ASCII characters.
// The generated lexer looks up every letter by a binary search through hundreds of ranges.

#include "tree_sitter/parser.h"

static inline bool ascii_first(const TSCharacterRange *ranges, uint32_t len, int32_t lookahead) {
  if (lookahead > 0x7f) return set_contains(ranges, len, lookahead);
  for (uint32_t i = 0; i < len && ranges[i].start <= 0x7f; i++) {
    if (ranges[i].start <= lookahead && lookahead <= ranges[i].end) return true;
  }
  return false;
}

#define set_contains ascii_first
// The lexer would call `lexer->eof(lexer)` at every character, but only NUL can be the end.
#define eof(lexer) lookahead == 0 && (lexer)->eof(lexer)
#include "src/parser.c"
