//! Computes the value of an expression.

use super::composites::Parts;
use super::operators::Overflow;
use super::parse::parse_leading_number;
use super::store::Values;
use crate::base::shortened;
use crate::datalog::functors::Scalar;
use crate::datalog::lang::{Column, Expr, Fault, Functor, Operator, Sort, TextFunctor, Value};

/// The longest symbol that a rule may make.
const MAX_SYMBOL_BYTES: usize = 1 << 24;
const FULL: &str = "the values take too much memory";

impl Values {
    /// `None` if the expression takes a field of a value that does not have it, or matches a
    /// malformed pattern.
    #[inline]
    pub(in crate::datalog) fn evaluate<Leaf: Copy>(
        &self,
        expr: &Expr<Leaf>,
        value_of: &impl Fn(Leaf) -> Value,
    ) -> Result<Option<Value>, Fault> {
        let (functor, operands, span) = match expr {
            Expr::Leaf(leaf) => return Ok(Some(value_of(*leaf))),
            Expr::Apply(functor, operands, span) => (*functor, operands, *span),
        };
        let mut values = Parts::new();
        for operand in operands {
            let value = match operand {
                Expr::Leaf(leaf) => value_of(*leaf),
                _ if let Some(value) = self.evaluate(operand, value_of)? => value,
                _ => return Ok(None),
            };
            values.push(value);
        }
        let result = match functor {
            Functor::Arithmetic(operator, Sort::Symbol) => {
                let is_first_less = self.compare_symbols(values[0], values[1]).is_lt();
                Ok(values[usize::from(is_first_less != (operator == Operator::Min))])
            }
            _ if !self.numbers().are_their_own_values() && self.is_full() => Err(FULL.to_owned()),
            Functor::Arithmetic(operator, sort) => {
                let apply = |overflow| {
                    self.numbers().apply(operator, sort, [values[0], values[1]], overflow)
                };
                apply(self.overflow).or_else(|cause| {
                    if expr.has_ordinal() { apply(Overflow::Wraps) } else { Err(cause) }
                })
            }
            Functor::Large(_, bits) => Ok(self.numbers().value(bits)),
            Functor::Ordinal => Ok(values[0]),
            Functor::Text(TextFunctor::Match) => {
                return self.matches(values[0], values[1]).map_err(|cause| (cause, span));
            }
            _ if self.is_full() => Err(FULL.to_owned()),
            Functor::Foreign(index) => self.call(index, &values),
            Functor::OnSets(functor, _) => Ok(self.composites.on_sets(functor, &values)),
            Functor::Counter(index) => {
                values.insert(0, index as Value);
                Ok(self.composites.number(&values))
            }
            Functor::Convert(from, to) => self.convert(from, to, values[0]),
            Functor::Range(_) => unreachable!("a range has many values, and is never an operand"),
            Functor::Text(functor) => self.on_texts(functor, &values),
            Functor::Construct(constructor) => {
                values.insert(0, constructor as Value);
                Ok(self.composites.make(&values))
            }
            Functor::Field { constructor, position } => {
                let parts = self
                    .composites
                    .parts(values[0])
                    .filter(|parts| parts[0] as usize == constructor);
                return Ok(parts.map(|parts| parts[1 + position]));
            }
        };
        result.map(Some).map_err(|cause| (cause, span))
    }

    fn call(&self, index: usize, arguments: &Parts) -> Result<Value, String> {
        let numbers = self.numbers();
        let scalar = |(&value, column): (&Value, &Column)| match column.sort {
            Sort::Symbol => Scalar::Symbol(self.text(value).into_owned()),
            Sort::Float => Scalar::Float(numbers.float(value)),
            sort => Scalar::Integer(numbers.integer(sort, value)),
        };
        self.calls.result(index, arguments, |declared, closure| {
            let scalars: Vec<Scalar> =
                arguments.iter().zip(&declared.parameters).map(scalar).collect();
            let result = closure(&scalars)?;
            let value = match (&result, declared.result.sort) {
                (Scalar::Symbol(text), Sort::Symbol) => Some(self.symbol(text)),
                (&Scalar::Float(float), Sort::Float) => Some(numbers.of_float(float)),
                (&Scalar::Integer(integer), Sort::Float) => Some(numbers.of_float(integer as f64)),
                (&Scalar::Integer(integer), sort) if sort.is_numeric() => {
                    numbers.of_integer(sort, integer)
                }
                _ => None,
            };
            let wanted = &declared.result.type_name;
            value.ok_or_else(|| {
                format!("it gave {}, which is no `{wanted}`", shortened(&format!("{result:?}")))
            })
        })
    }

    fn convert(&self, from: Sort, to: Sort, value: Value) -> Result<Value, String> {
        let numbers = self.numbers();
        match (from, to) {
            (Sort::Symbol, Sort::Symbol) => Ok(value),
            // Soufflé gives a float six decimals here, though not in its files.
            (Sort::Float, Sort::Symbol) => {
                Ok(self.symbol(&format!("{:.6}", numbers.float(value)).to_lowercase()))
            }
            (_, Sort::Symbol) => Ok(self.symbol(&numbers.spell(from, value))),
            (Sort::Symbol, _) => parse_leading_number(numbers, to, &self.text(value)),
            _ => numbers.convert(from, to, value).ok_or_else(|| {
                format!("overflow in converting {} to an integer", numbers.spell(from, value))
            }),
        }
    }

    /// Lengths and positions count bytes, as in Soufflé.
    fn on_texts(&self, functor: TextFunctor, operands: &[Value]) -> Result<Value, String> {
        let text = |position: usize| self.text(operands[position]);
        Ok(match functor {
            TextFunctor::Concatenate => {
                let mut whole = String::new();
                for position in 0..operands.len() {
                    whole += &text(position);
                    if whole.len() > MAX_SYMBOL_BYTES {
                        return Err("the symbol is longer than the limit of 16 MiB".to_owned());
                    }
                }
                self.symbol(&whole)
            }
            TextFunctor::Length => text(0).len() as Value,
            TextFunctor::Substring => {
                // A negative start lies beyond the end, and a negative length takes all the rest.
                let whole = text(0);
                let rest = whole.as_bytes().get(operands[1] as usize..).unwrap_or_default();
                let part = std::str::from_utf8(&rest[..rest.len().min(operands[2] as usize)]);
                self.symbol(part.map_err(|_| {
                    format!("`substr` cuts a character of `{}` in two", shortened(&whole))
                })?)
            }
            TextFunctor::Contains => text(1).contains(&*text(0)).into(),
            TextFunctor::Match => unreachable!("it can have no value, and so is computed apart"),
        })
    }

    /// As in Soufflé, a text neither matches nor fails to match a pattern that is malformed.
    fn matches(&self, pattern: Value, text: Value) -> Result<Option<Value>, String> {
        Ok(self.pattern(pattern)?.map(|pattern| pattern.is_match(&self.text(text)).into()))
    }
}
