//! Writes a number as text.

use super::numbers::Numbers;
use crate::datalog::lang::{Sort, Value, Width};

impl Numbers {
    pub fn spell(&self, sort: Sort, value: Value) -> String {
        match (sort, self.width) {
            (Sort::Float, Width::Bits32) => spell_float(self.float(value), 9),
            (Sort::Float, Width::Bits64) => spell_float(self.float(value), 17),
            _ => self.integer(sort, value).to_string(),
        }
    }
}

/// As C's `%.*g` writes it. Nine significant digits tell any two floats of 32 bits apart, and 17 those of 64.
fn spell_float(value: f64, significant: i32) -> String {
    let scientific = format!("{value:.*e}", (significant - 1) as usize);
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return scientific.to_lowercase();
    };
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let trimmed = |text: &str| {
        if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            text.to_owned()
        }
    };
    if (-4..significant).contains(&exponent) {
        trimmed(&format!("{value:.*}", (significant - 1 - exponent) as usize))
    } else {
        format!("{}e{exponent:+03}", trimmed(digits))
    }
}

#[cfg(test)]
mod tests {
    use super::spell_float;

    #[test]
    fn a_float_is_spelled_as_in_c_and_reads_back() {
        let cases = [
            (0.0, "0"),
            (100.0, "100"),
            (-1.5, "-1.5"),
            (0.1, "0.100000001"),
            (1e9, "1e+09"),
            (1e-5, "9.99999975e-06"),
        ];
        for (float, text) in cases.into_iter().chain([(f32::NEG_INFINITY, "-inf")]) {
            assert_eq!(spell_float(float.into(), 9), text);
            assert_eq!(text.parse(), Ok(float));
        }
    }
}
