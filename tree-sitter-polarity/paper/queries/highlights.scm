(universe) @type.builtin
(rest_absurd) @keyword
(numeral) @number
