//! Fixed words that are no built-ins: snippets, options, and domains of coefficients.

/// A word, what it is for, and the snippet that it expands to.
pub(super) const SNIPPETS: &[(&str, &str, &str)] = &[
    ("ring", "ring r = 0, (x, y, z), dp;", "ring ${1:r} = ${2:0}, (${3:x, y, z}), ${4:dp};"),
    ("qring", "qring q = std(I);", "qring ${1:q} = std(${2:I});"),
    ("matrix", "matrix m[2][2] = …;", "matrix ${1:m}[${2:2}][${3:2}] = $0;"),
    ("map", "map f = r, …;", "map ${1:f} = ${2:r}, $0;"),
    ("LIB", "LIB \"…\";", "LIB \"$1\";"),
    ("proc", "proc name(…) { … }", "proc ${1:name}($2)\n{\n\t$0\n}"),
    ("if", "if (…) { … }", "if ($1)\n{\n\t$0\n}"),
    ("else", "else { … }", "else\n{\n\t$0\n}"),
    ("for", "for (…; …; …) { … }", "for (int ${1:i} = 1; $1 <= ${2:n}; $1++)\n{\n\t$0\n}"),
    ("while", "while (…) { … }", "while ($1)\n{\n\t$0\n}"),
    ("return", "return(…);", "return($0);"),
];

pub(super) const COEFFICIENTS: &[(&str, &str)] = &[
    ("0", "The rational numbers."),
    ("32003", "The field with 32003 elements."),
    ("integer", "The integers."),
    ("real", "Floating-point numbers."),
    ("complex", "Complex floating-point numbers."),
];

/// What `option` takes besides its switches.
pub(super) const OPTION_COMMANDS: &[(&str, &str)] = &[
    ("none", "Turns all options off."),
    ("get", "Gives the options as an intvec."),
    ("set", "Restores the options from an intvec."),
];
