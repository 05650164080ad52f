//! A JSON document as a tree.

#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    /// The value of text that has the syntax of a number. Whole numbers stay exact.
    pub fn number(text: &str) -> Json {
        match text.parse::<i128>() {
            Ok(whole) if text != "-0" => Json::Integer(whole),
            _ => Json::Float(text.parse().expect("every JSON number is a Rust float")),
        }
    }

    /// Moves the values directly inside this one to `into`.
    pub fn take_children(&mut self, into: &mut Vec<Json>) {
        match self {
            Json::Array(items) => into.append(items),
            Json::Object(members) => into.extend(members.drain(..).map(|(_, value)| value)),
            _ => {}
        }
    }
}

// The parser copes with any depth, but Rust's own `drop` of a tree is recursive.
impl Drop for Json {
    fn drop(&mut self) {
        let mut pending: Vec<Json> = Vec::new();
        self.take_children(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.take_children(&mut pending);
        }
    }
}
