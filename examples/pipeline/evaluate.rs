//! The value of a tree, in integers of 64 bits. Division rounds towards zero.

use std::collections::HashMap;

use super::tree::{Expr, Node, Operator};

pub type Variables = HashMap<String, i64>;

/// A number, or why there is none.
pub type Value = Result<i64, String>;

pub fn evaluate(expr: &Expr, variables: &Variables) -> Value {
    expr.fold(|node: Node<Value>| match node {
        Node::Number(number) => Ok(number),
        Node::Variable(name) => look_up(&name, variables),
        Node::Negate(operand) => apply(0, Operator::Subtract, operand?),
        Node::Binary(left, operator, right) => apply(left?, operator, right?),
    })
}

pub fn look_up(name: &str, variables: &Variables) -> Value {
    let missing = || format!("`{name}` has no value; give it one with `{name}=1`");
    variables.get(name).copied().ok_or_else(missing)
}

pub fn apply(left: i64, operator: Operator, right: i64) -> Value {
    let value: Option<i64> = match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide if right == 0 => return Err(format!("{left} is divided by zero")),
        Operator::Divide => left.checked_div(right),
    };
    value.ok_or_else(|| format!("{left} {} {right} does not fit in 64 bits", operator.sign()))
}
