//! Calls the functions of chapter 12.

use super::answer::{dangling, layers, predictive};
use crate::wire::Reply;

pub fn call(name: &str, _: &[String]) -> Reply {
    match name {
        "layers" => Reply::Text(layers().to_string()),
        "predictive" => Reply::Text(predictive().to_string()),
        "dangling" => Reply::Text(dangling().to_string()),
        _ => unreachable!("the checks make no such call"),
    }
}
