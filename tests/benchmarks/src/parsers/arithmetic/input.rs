//! Random arithmetic, the same on every run.

const DEEPEST: usize = 6;

struct Writer {
    text: String,
    state: u64,
}

impl Writer {
    /// Knuth's linear congruential generator.
    fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.state >> 33) % bound
    }

    fn operand(&mut self, depth: usize) {
        if depth < DEEPEST && self.below(6) == 0 {
            self.text.push('(');
            self.operand(depth + 1);
            for _ in 0..=self.below(4) {
                self.step(depth + 1);
            }
            self.text.push(')');
        } else {
            let bound: u64 = 10_u64.pow(1 + self.below(4) as u32);
            let number: u64 = self.below(bound);
            self.text += &number.to_string();
        }
    }

    fn step(&mut self, depth: usize) {
        let operator: &str = [" + ", " - ", " * ", "*"][self.below(4) as usize];
        self.text += operator;
        self.operand(depth);
    }
}

/// An expression of about this many bytes.
pub fn expression(length: usize) -> String {
    let mut writer: Writer = Writer { text: String::new(), state: 1998 };
    writer.operand(0);
    while writer.text.len() < length {
        writer.step(0);
    }
    writer.text
}
