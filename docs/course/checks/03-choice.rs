//! The checks of chapter 3.

use ambiparse::textbook::{char, item, pure};

use crate::answer::{not, operator, or_else};
use crate::judge::{NONE, Task};

pub const TASKS: &[Task] =
    &[("or_else", check_or_else), ("not", check_not), ("operator", check_operator)];

fn check_or_else() {
    expect!(or_else(item(), pure('?')).parse("a"), [('a', "")], "`p` has a result, so `q` is out.");
    expect!(
        or_else(item(), pure('?')).parse(""),
        [('?', "")],
        "`p` has none, so `q` has its turn."
    );
    expect!(
        or_else(pure(1) + pure(2), pure(3)).parse(""),
        [(1, ""), (2, "")],
        "Unlike `+++`, it keeps all the results of `p`."
    );
    expect!(
        or_else(char('x'), item() + pure('?')).parse("a"),
        [('a', ""), ('?', "a")],
        "Unlike `+++`, it keeps all the results of `q`."
    );
}

fn check_not() {
    expect!(not(char('a')).parse("ab"), NONE, "`p` succeeds here, so `not(p)` fails.");
    expect!(not(char('a')).parse("ba"), [((), "ba")], "Succeed, and leave all of the input.");
    expect!(not(item()).parse(""), [((), "")], "`not(item())` finds the end of the input.");
}

fn check_operator() {
    let why: &str = "`|` keeps the first that matches, so none may follow a prefix of itself.";
    expect!(operator().parse("<=1"), [("<=", "1")], why);
    expect!(operator().parse("<<1"), [("<<", "1")], why);
    expect!(operator().parse("<<=1"), [("<<=", "1")], why);
    expect!(operator().parse("<1"), [("<", "1")], "The short one is still an operator.");
    expect!(operator().parse("=1"), NONE, "There are only the four.");
}
