//! Writes a number as text.

use crate::datalog::lang::{Sort, Value};

pub(super) fn spell_number(sort: Sort, bits: Value) -> String {
    match sort {
        Sort::Unsigned => bits.to_string(),
        Sort::Float => spell_float(f32::from_bits(bits)),
        _ => bits.cast_signed().to_string(),
    }
}

/// With nine significant digits, which tell any two floats apart, as C's `%.9g` writes them.
fn spell_float(value: f32) -> String {
    let scientific = format!("{value:.8e}");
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
    if (-4..9).contains(&exponent) {
        trimmed(&format!("{value:.*}", (8 - exponent) as usize))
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
            assert_eq!(spell_float(float), text);
            assert_eq!(text.parse(), Ok(float));
        }
    }
}
