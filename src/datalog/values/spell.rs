//! Writes a value as text, in Soufflé's notation.

use super::composites::Composites;
use crate::base::grow_stack;
use crate::datalog::lang::{Program, Sort, Value};

/// A record can share its parts, and so have a text that is exponentially longer than its memory.
pub(in crate::datalog) const MAX_TEXT_BYTES: usize = 1 << 26;
pub(in crate::datalog) const TOO_LONG: &str =
    "the text of a record or a set is longer than the limit of 64 MiB";

/// Spells the values of one program.
pub(crate) struct Speller<'a> {
    pub program: &'a Program,
    pub composites: &'a Composites,
    /// Gives the text of a symbol, from the bracket that closes the value around it, if there is one.
    pub symbol: &'a dyn Fn(Value, Option<char>) -> String,
}

impl Speller<'_> {
    /// The error is a cause.
    pub fn spell(&self, sort: Sort, value: Value) -> Result<String, &'static str> {
        let mut text = String::new();
        self.write(sort, value, None, &mut text)?;
        Ok(text)
    }

    fn write(
        &self,
        sort: Sort,
        value: Value,
        closer: Option<char>,
        text: &mut String,
    ) -> Result<(), &'static str> {
        match sort {
            _ if text.len() > MAX_TEXT_BYTES => {
                return Err(TOO_LONG);
            }
            Sort::Symbol => *text += &(self.symbol)(value, closer),
            _ if let Some(member) = self.program.member(sort) => {
                grow_stack(|| self.write_set(member.sort, value, text))?
            }
            Sort::Composite(_) => grow_stack(|| self.write_composite(value, text))?,
            _ => *text += &self.composites.numbers.spell(sort, value),
        }
        Ok(())
    }

    /// The members of a set with their texts: numbers by their values, and all else by its text.
    pub fn sorted_members(
        &self,
        sort: Sort,
        set: Value,
    ) -> Result<Vec<(Value, String)>, &'static str> {
        let mut members = Vec::new();
        let mut length = 0;
        for member in self.composites.members(set) {
            let mut text = String::new();
            self.write(sort, member, Some('}'), &mut text)?;
            length += text.len();
            if length > MAX_TEXT_BYTES {
                return Err(TOO_LONG);
            }
            members.push((member, text));
        }
        members.sort_by(|a, b| {
            if sort.is_numeric() {
                self.composites.numbers.compare(sort, a.0, b.0)
            } else {
                a.1.cmp(&b.1)
            }
        });
        Ok(members)
    }

    fn write_set(&self, member: Sort, set: Value, text: &mut String) -> Result<(), &'static str> {
        let texts: Vec<String> =
            self.sorted_members(member, set)?.into_iter().map(|(_, text)| text).collect();
        text.extend(["{", &texts.join(", "), "}"]);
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
            self.write(field.sort, value, close.chars().next(), text)?;
        }
        *text += close;
        Ok(())
    }
}
