//! The surviving tree, beside that of a parser that bison builds from the same file.

use std::path::Path;

use ambiparse::Grammar;

use super::precedence::Table;
use super::readings;
use crate::support::{check, run, scratch};

const PROLOGUE: &str = r#"%{
#define _GNU_SOURCE
#include <stdio.h>
#include <string.h>
int yylex(void);
void yyerror(const char *message) {}
static char *result, *next;
%}
%define api.value.type {char *}
"#;

const EPILOGUE: &str = r#"%%
int yylex(void) { yylval = strndup(next, 1); return *next == '\n' ? 0 : *next++; }
int main(void) {
    char line[1000];
    while ((next = fgets(line, sizeof line, stdin))) puts(yyparse() ? "" : result);
}
"#;

fn action(symbols: usize) -> String {
    let values = String::from_iter((1..=symbols).map(|at| format!(", ${at}")));
    let format = if symbols == 1 { "%s".into() } else { format!("[{}]", "%s".repeat(symbols)) };
    format!("{{ asprintf(&result, \"{format}\"{values}); $$ = result; }}")
}

#[test]
#[ignore = "needs bison and a C compiler"]
fn bison_builds_the_same_tree() {
    fn property(table: Table) {
        let text = format!("{PROLOGUE}{}{EPILOGUE}", table.yacc(action));
        let source = scratch("operators.y", &text);
        let (code, program) = (format!("{source}.c"), format!("{source}.out"));
        for (tool, arguments) in
            [("bison", ["-o", &code, &source]), ("cc", ["-o", &program, &code])]
        {
            let outcome = run(Path::new(tool), &arguments, b"");
            assert!(outcome.status == 0 && !outcome.err.contains("conflict"), "{outcome:?}");
        }
        let lines = String::from_iter(table.sentences.iter().map(|it| it.concat() + "\n"));
        let printed = run(Path::new(&program), &[], lines.as_bytes()).out;
        let grammar: Grammar = text.parse().unwrap();
        let ours = table.sentences.iter().map(|it| readings(&grammar, &it.join(" ")).concat());
        assert_eq!(Vec::from_iter(ours), Vec::from_iter(printed.lines()));
    }
    check(25, property as fn(Table));
}
