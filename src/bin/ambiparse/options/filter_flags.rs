//! The flag for each kind of filter. The playground reads the same flags.

use ambiparse::grammar::{Associativity, Filter};

pub struct FilterFlag {
    pub name: &'static str,
    pub value_name: &'static str,
    pub help: &'static str,
    /// Makes the filter from the flag's value.
    pub filter: fn(&str) -> Filter,
}

pub const FLAGS: [FilterFlag; 8] = [
    FilterFlag {
        name: "left",
        value_name: "OPERATORS",
        help: "A level of operators that group to the left, such as '+ -'. Later levels bind \
               tighter. RULE#N, an alternative counted from 0, can stand for an operator",
        filter: |members| Filter::level(Associativity::Left, members),
    },
    FilterFlag {
        name: "right",
        value_name: "OPERATORS",
        help: "A level that groups to the right",
        filter: |members| Filter::level(Associativity::Right, members),
    },
    FilterFlag {
        name: "nonassoc",
        value_name: "OPERATORS",
        help: "A level whose operators may not follow each other",
        filter: |members| Filter::level(Associativity::None, members),
    },
    FilterFlag {
        name: "precedence",
        value_name: "OPERATORS",
        help: "A level that says nothing about grouping",
        filter: |members| Filter::level(Associativity::Unspecified, members),
    },
    FilterFlag {
        name: "prefer",
        value_name: "RULE#N",
        help: "Where this alternative matches, drop the rule's others",
        filter: |name| Filter::Prefer(name.into()),
    },
    FilterFlag {
        name: "avoid",
        value_name: "RULE#N",
        help: "Use this alternative only where no other matches",
        filter: |name| Filter::Avoid(name.into()),
    },
    FilterFlag {
        name: "longest",
        value_name: "RULE",
        help: "Keep only the longest match of this rule from each place. Given a literal, such \
               as '&&', read it as one token wherever possible",
        filter: |name| Filter::Longest(name.into()),
    },
    FilterFlag {
        name: "reject",
        value_name: "RULE[=WORDS]",
        help: "Keep this rule from matching the grammar's keywords, or these words: 'name=if then'",
        filter: |value| {
            let (rule, words) = value.split_once('=').unwrap_or((value, ""));
            Filter::Reject(rule.trim().into(), words.split_whitespace().map(String::from).collect())
        },
    },
];
