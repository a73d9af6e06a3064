//! Writes a value as text, in Soufflé's notation.

use super::composites::Composites;
use crate::base::grow_stack;
use crate::datalog::lang::{Program, Sort, Value};

/// A record can share its parts, and so have a text that is exponentially longer than its memory.
const MAX_TEXT_BYTES: usize = 1 << 26;

pub(crate) fn spell_number(sort: Sort, bits: Value) -> String {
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

/// Spells the values of one program.
pub(crate) struct Speller<'a> {
    pub program: &'a Program,
    pub composites: &'a Composites,
    /// Gives the text of a symbol.
    pub symbol: &'a dyn Fn(Value) -> String,
}

impl Speller<'_> {
    /// The error is a cause.
    pub fn spell(&self, sort: Sort, value: Value) -> Result<String, &'static str> {
        let mut text = String::new();
        self.write(sort, value, &mut text)?;
        Ok(text)
    }

    fn write(&self, sort: Sort, value: Value, text: &mut String) -> Result<(), &'static str> {
        match sort {
            _ if text.len() > MAX_TEXT_BYTES => {
                return Err("the text of a record is longer than the limit of 64 MiB");
            }
            Sort::Symbol => *text += &(self.symbol)(value),
            Sort::Composite(_) => grow_stack(|| self.write_composite(value, text))?,
            _ => *text += &spell_number(sort, value),
        }
        Ok(())
    }

    fn write_composite(&self, value: Value, text: &mut String) -> Result<(), &'static str> {
        let Some(parts) = self.composites.parts(value) else {
            *text += "nil";
            return Ok(());
        };
        let constructor = &self.program.constructors[parts[0] as usize];
        let [open, close] = match &constructor.name {
            None => ["[", "]"],
            Some(name) => {
                text.extend(["$", name]);
                if constructor.fields.is_empty() { ["", ""] } else { ["(", ")"] }
            }
        };
        *text += open;
        for (position, (field, &value)) in constructor.fields.iter().zip(&parts[1..]).enumerate() {
            if position > 0 {
                *text += ", ";
            }
            self.write(field.sort, value, text)?;
        }
        *text += close;
        Ok(())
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
