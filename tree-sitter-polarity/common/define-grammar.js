// The grammar of Polarity, as a function of the dialect: "current" or "paper".
//
// Every reduction allocates, so the rules for frequent syntax are flat: a bare name is an
// expression by itself, arguments are children of their call, and the choices are inlined.

const KEYWORDS = ["data", "codata", "def", "codef", "match", "as", "comatch", "absurd"];
const CURRENT_KEYWORDS = ["let", "implicit", "use", "infix", "note", "extern", "do"];

const REST_OF_LINE = /[^\r\n]*/;
const SYMBOL = "[\\p{Sm}\\p{Pd}]";
// Any run of symbols but `=>` and `<-`.
const OPERATOR = `${SYMBOL}|[${SYMBOL}--[=<]]${SYMBOL}|=[${SYMBOL}--[>]]|<[${SYMBOL}--[-]]|${SYMBOL}${SYMBOL}${SYMBOL}+`;
const DIGITS = /[0-9][0-9_]*/;
const ESCAPE = /\\([nrt"'\\]|u\{[0-9a-fA-F+][0-9a-fA-F]{0,5}\})/;
const PAPER_NAME_TAIL = /[a-zα-ωA-ZΑ-Ω0-9_]*['⁺⁻₀-₉₊₋]*/;

const commaSeparated = (item) => seq(item, repeat(seq(",", item)));
const list = (item) => optional(seq(commaSeparated(item), optional(",")));

// A short list in parentheses. `more` is a left-recursive rule made by `moreItems`, which takes
// half as many reductions as `repeat`.
const shortList = (item, more) => seq("(", optional(seq(item, optional(more), optional(","))), ")");
const moreItems = (item, more) => seq(optional(more), ",", item);

export default function defineGrammar(dialect) {
  const paper = dialect === "paper";

  // Only the paper dialect tells names apart by their first letter.
  const lower = ($) => (paper ? alias($._lower, $.identifier) : $.identifier);
  const upper = ($) => (paper ? alias($._upper, $.identifier) : $.identifier);
  const anyName = ($) => (paper ? choice(lower($), upper($)) : $.identifier);
  const reference = ($) => (paper ? anyName($) : choice($.identifier, $.qualified_name));

  const binder = ($) => choice(anyName($), $.wildcard);
  const docs = ($) => repeat($.doc_comment);
  const head = ($, keyword) => seq(docs($), optional($.attribute), keyword);
  const signature = ($, name) =>
    seq(field("name", name($)), optional(field("parameters", $.parameters)));
  const result = (type) => seq(":", field("type", type));
  const typeCall = ($) =>
    paper ? choice(upper($), alias($._upper_call, $.call)) : choice(reference($), $.call);
  const argumentList = ($) => shortList(field("argument", $._argument), $._more_arguments);
  const clause = ($) =>
    seq(
      field("name", reference($)),
      optional(shortList(field("binder", binder($)), $._more_binders)),
      choice(seq("=>", field("body", $._inline_expression)), "absurd"),
    );
  const clauses = ($, item) =>
    paper
      ? seq("{", list(item), optional($.rest_absurd), "}")
      : seq("{", list(item), "}");

  const shared = {
    source_file: ($) =>
      paper
        ? seq(repeat($._declaration), optional(field("main", $._expression)))
        : seq(repeat($.use_declaration), repeat($._declaration)),

    _declaration: ($) =>
      choice(
        $.data_declaration,
        $.codata_declaration,
        $.def_declaration,
        $.codef_declaration,
        ...(paper
          ? []
          : [$.let_declaration, $.extern_declaration, $.infix_declaration, $.note_declaration]),
      ),

    data_declaration: ($) =>
      seq(head($, "data"), signature($, upper), field("body", $.constructors)),
    codata_declaration: ($) =>
      seq(head($, "codata"), signature($, upper), field("body", $.destructors)),
    def_declaration: ($) =>
      seq(
        head($, "def"),
        field("receiver", $.receiver),
        ".",
        signature($, lower),
        result($._expression),
        field("body", $.cases),
      ),
    codef_declaration: ($) =>
      seq(head($, "codef"), signature($, upper), result(typeCall($)), field("body", $.cocases)),

    constructors: ($) => seq("{", list($.constructor_declaration), "}"),
    destructors: ($) => seq("{", list($.destructor_declaration), "}"),
    constructor_declaration: ($) => seq(docs($), signature($, upper), optional(result(typeCall($)))),
    destructor_declaration: ($) => {
      const receiver = field("receiver", $.receiver);
      const start = paper ? optional(seq(receiver, ".")) : seq(optional(receiver), ".");
      return seq(docs($), start, signature($, lower), result($._inline_expression));
    },
    receiver: ($) =>
      choice(
        field("type", typeCall($)),
        seq("(", field("binder", binder($)), result(typeCall($)), ")"),
      ),

    parameters: ($) => shortList($.parameter, $._more_parameters),
    _more_parameters: ($) => moreItems($.parameter, $._more_parameters),
    parameter: ($) =>
      seq(
        paper ? blank() : optional("implicit"),
        field("binder", binder($)),
        repeat(field("binder", binder($))),
        result($._inline_expression),
      ),

    cases: ($) => clauses($, $.case),
    cocases: ($) => clauses($, $.cocase),
    case: ($) => clause($),
    cocase: ($) => (paper ? clause($) : seq(".", clause($))),
    _more_binders: ($) => moreItems(field("binder", binder($)), $._more_binders),

    // Rare places use this rule, which keeps the parse table small.
    _expression: ($) => $._inline_expression,
    _inline_expression: ($) => (paper ? $._inline_simple : choice($._inline_simple, $.let)),
    _inline_simple: ($) =>
      choice($._chain, $.annotated, $.operation, $.lambda, ...(paper ? [] : [$.do])),
    _chain: ($) =>
      choice(
        reference($),
        $.call,
        $.method_call,
        $.match,
        $.comatch,
        $.parenthesized,
        $.hole,
        ...(paper ? [$.universe, $.numeral] : [$.wildcard, $.integer, $.float, $.char, $.string]),
      ),

    call: ($) => seq(field("name", reference($)), argumentList($)),
    method_call: ($) =>
      seq(
        field("receiver", $._chain),
        ".",
        field("name", reference($)),
        optional(argumentList($)),
      ),
    _argument: ($) =>
      paper ? $._inline_expression : choice($._inline_expression, $.named_argument),
    _more_arguments: ($) => moreItems(field("argument", $._argument), $._more_arguments),

    match: ($) =>
      seq(
        field("scrutinee", $._chain),
        ".",
        "match",
        optional(field("label", anyName($))),
        optional(field("motive", $.motive)),
        field("body", $.cases),
      ),
    motive: ($) => seq("as", field("binder", binder($)), "=>", field("type", $._expression)),
    comatch: ($) => seq("comatch", optional(field("label", anyName($))), field("body", $.cocases)),
    annotated: ($) => seq(field("value", $._chain), result($._expression)),
    parenthesized: ($) => seq("(", $._inline_expression, ")"),

    wildcard: (_) => "_",
    hole: (_) => "?",
  };

  const binding = ($) =>
    seq(
      "let",
      field("binder", binder($)),
      optional(result($._simple)),
      ":=",
      field("value", $._simple),
    );

  const currentOnly = {
    use_declaration: ($) => seq("use", field("path", $.string)),
    let_declaration: ($) =>
      seq(head($, "let"), signature($, lower), result($._expression), field("body", $.block)),
    extern_declaration: ($) => seq(head($, "extern"), signature($, lower), result($._expression)),
    infix_declaration: ($) =>
      seq(head($, "infix"), field("pattern", $.operation), ":=", field("target", $.call)),
    note_declaration: ($) => seq(head($, "note"), field("name", $.identifier)),
    attribute: ($) => seq("#", "[", list($.identifier), "]"),
    block: ($) => seq("{", $._inline_expression, "}"),

    _simple: ($) => $._inline_simple,
    operation: ($) => seq($._chain, repeat1(seq($.operator, $._chain))),
    lambda: ($) => seq("\\", alias($.case, $.cocase)),
    let: ($) => seq(binding($), ";", field("body", $._expression)),
    do: ($) =>
      seq(
        "do",
        "{",
        repeat(seq(choice($._simple, $.bind_statement, $.let_statement), ";")),
        $._simple,
        "}",
      ),
    bind_statement: ($) => seq(field("binder", binder($)), "<-", field("value", $._simple)),
    let_statement: ($) => binding($),
    named_argument: ($) => seq(field("name", $.identifier), ":=", field("value", $._expression)),
    qualified_name: ($) => seq($.identifier, repeat1(seq("::", $.identifier))),

    identifier: (_) => /[\p{Ll}\p{Lu}][\p{Ll}\p{Lu}\p{No}0-9_']*/,
    operator: (_) => new RustRegex(OPERATOR),
    integer: (_) => token(seq(/[+-]?/, DIGITS)),
    float: (_) => token(seq(/[+-]?/, DIGITS, ".", DIGITS)),
    char: (_) => token(seq("'", choice(/[^'\\]/, ESCAPE), "'")),
    string: (_) => token(seq('"', repeat(choice(/[^"\\]/, ESCAPE)), '"')),
    doc_comment: (_) => token(seq("///", REST_OF_LINE)),
    comment: (_) => token(seq("//", /([^/\r\n][^\r\n]*)?/)),
  };

  const paperOnly = {
    attribute: (_) => "@hidden",
    rest_absurd: (_) => "..absurd",
    operation: ($) => seq($._chain, $.operator, $._expression),
    lambda: ($) => seq("\\", field("binder", binder($)), ".", field("body", $._expression)),
    _upper_call: ($) => seq(field("name", upper($)), argumentList($)),

    _lower: (_) => token(seq(/[a-zα-ω]/, PAPER_NAME_TAIL)),
    universe: (_) => "Type",
    _upper: (_) => token(seq(/[A-ZΑ-Ω𝔹ℕ𝕍∃∀×]/u, PAPER_NAME_TAIL)),
    operator: (_) => "->",
    numeral: (_) => /0|[1-9][0-9]*/,
    doc_comment: (_) => token(seq("-- |", REST_OF_LINE)),
    comment: (_) => token(seq("--", /( |([^ \r\n]| [^|\r\n])[^\r\n]*)?/)),
  };

  return grammar({
    name: paper ? "polarity_paper" : "polarity",
    word: ($) => (paper ? $._lower : $.identifier),
    reserved: { global: (_) => (paper ? KEYWORDS : [...KEYWORDS, ...CURRENT_KEYWORDS]) },
    extras: ($) => [/\p{White_Space}/, $.comment],
    inline: ($) => [$._declaration, $._inline_expression, $._inline_simple, $._chain, $._argument],
    rules: { ...shared, ...(paper ? paperOnly : currentOnly) },
  });
}
