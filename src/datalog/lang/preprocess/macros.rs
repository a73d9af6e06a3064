//! Defines and expands macros.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::pieces::{Kind, Piece, joined, split, trimmed};
use crate::base::{Cause, grow_stack, plural};

/// How many bytes all the expansions of a program may give together.
const MAX_EXPANDED_BYTES: usize = 1 << 23;
/// How deep the calls of macros may lie within each other.
const MAX_DEPTH: usize = 200;
/// The parameter that takes all the further arguments.
const REST: &str = "__VA_ARGS__";

/// A cause, and where in the file it lies.
pub(super) type Fault = (Cause, usize);

struct Macro {
    /// `None` if its name takes no brackets.
    parameters: Option<Vec<String>>,
    body: Vec<Piece>,
}

#[derive(Default)]
pub(super) struct Macros {
    defined: FxHashMap<String, Rc<Macro>>,
    /// The macros whose expansions are being read. They are not expanded again.
    active: Vec<String>,
    expanded_bytes: usize,
    depth: usize,
}

/// What is still to be read, last first.
enum Waiting {
    Piece(Piece),
    EndOfExpansion,
}

impl Macros {
    pub fn has(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub fn could_change(&self, text: &str) -> bool {
        self.defined.keys().any(|name| text.contains(name))
    }

    pub fn remove(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// Takes what follows `#define`, with plain spaces for its blanks. The error is a cause.
    pub fn define(&mut self, line: &[Piece]) -> Result<(), Cause> {
        let Some((name, mut body)) =
            trimmed(line).split_first().filter(|it| it.0.kind == Kind::Word)
        else {
            return Err("expected a macro's name".into());
        };
        let mut parameters = None;
        if body.first().is_some_and(|piece| piece.text == "(") {
            let end = body.iter().position(|piece| piece.text == ")");
            let end = end.ok_or("expected `)` after the macro's parameters")?;
            let names = body[1..end].iter().filter(|piece| !piece.is_blank() && piece.text != ",");
            parameters = Some(names.map(|piece| piece.text.replace("...", REST)).collect());
            body = &body[end + 1..];
        }
        let body = trimmed(body).to_vec();
        self.defined.insert(name.text.clone(), Rc::new(Macro { parameters, body }));
        Ok(())
    }

    /// The pieces with each macro replaced. They have as many line ends as before.
    pub fn expand(&mut self, pieces: &[Piece]) -> Result<Vec<Piece>, Fault> {
        let mut waiting: Vec<Waiting> = pieces.iter().rev().cloned().map(Waiting::Piece).collect();
        let mut output = Vec::new();
        while let Some(mut piece) = self.next(&mut waiting) {
            let found = self.defined.get(&piece.text).filter(|_| piece.kind == Kind::Word).cloned();
            match found {
                Some(_) if self.active.contains(&piece.text) => {
                    piece.kind = Kind::Other;
                    output.push(piece);
                }
                Some(it) if it.parameters.is_none() || opens_bracket(&waiting) => {
                    self.replace(&it, &piece, &mut waiting)?;
                }
                _ => output.push(piece),
            }
        }
        Ok(output)
    }

    fn next(&mut self, waiting: &mut Vec<Waiting>) -> Option<Piece> {
        loop {
            match waiting.pop()? {
                Waiting::Piece(piece) => return Some(piece),
                Waiting::EndOfExpansion => _ = self.active.pop(),
            }
        }
    }

    /// Takes the arguments of a call from `waiting`, and puts its expansion there.
    fn replace(
        &mut self,
        called: &Macro,
        name: &Piece,
        waiting: &mut Vec<Waiting>,
    ) -> Result<(), Fault> {
        let fault = |cause: Cause| (cause, name.start);
        let mut arguments = Vec::new();
        if let Some(parameters) = &called.parameters {
            let mut line_ends = 0;
            arguments = self.arguments(parameters, waiting, &mut line_ends).map_err(fault)?;
            let text = "\n".repeat(line_ends);
            waiting.push(Waiting::Piece(Piece { kind: Kind::Blank, text, start: name.start }));
        }
        self.depth += 1;
        if self.depth.max(self.active.len()) > MAX_DEPTH {
            return Err(fault(Cause::named_limit(format!(
                "the macros nest deeper than the limit of {MAX_DEPTH}"
            ))));
        }
        let expansion = grow_stack(|| self.substitute(called, &arguments, name.start))?;
        self.depth -= 1;
        self.active.push(name.text.clone());
        waiting.push(Waiting::EndOfExpansion);
        let placed = expansion.into_iter().map(|piece| Piece { start: name.start, ..piece });
        waiting.extend(placed.rev().map(Waiting::Piece));
        Ok(())
    }

    /// One argument for each parameter. The error is a cause.
    fn arguments(
        &mut self,
        parameters: &[String],
        waiting: &mut Vec<Waiting>,
        line_ends: &mut usize,
    ) -> Result<Vec<Vec<Piece>>, Cause> {
        let takes_rest = parameters.last().is_some_and(|last| last == REST);
        let mut arguments: Vec<Vec<Piece>> = Vec::new();
        let mut level = 0;
        loop {
            let mut piece = self.next(waiting).ok_or("the call of this macro is never closed")?;
            *line_ends += piece.line_ends();
            self.count(&piece)?;
            if piece.is_blank() {
                " ".clone_into(&mut piece.text);
            }
            level += usize::from(piece.text == "(");
            let is_rest = takes_rest && arguments.len() == parameters.len();
            match (piece.text.as_str(), level) {
                ("(", 1) => arguments.push(Vec::new()),
                (",", 1) if !is_rest => arguments.push(Vec::new()),
                (")", 1) => break,
                (text, _) => {
                    level -= usize::from(text == ")");
                    arguments.last_mut().into_iter().for_each(|last| last.push(piece.clone()));
                }
            }
        }
        if parameters.is_empty() && trimmed(&arguments[0]).is_empty() {
            arguments.remove(0);
        } else if takes_rest && arguments.len() + 1 == parameters.len() {
            arguments.push(Vec::new());
        }
        if arguments.len() != parameters.len() {
            let wanted = plural(parameters.len(), "parameter");
            return Err(format!("the macro has {wanted}, not {}", arguments.len()).into());
        }
        Ok(arguments)
    }

    /// A macro's body with the arguments filled in, and with `#` and `##` carried out.
    fn substitute(
        &mut self,
        called: &Macro,
        arguments: &[Vec<Piece>],
        start: usize,
    ) -> Result<Vec<Piece>, Fault> {
        let argument = |piece: &Piece| {
            let position = called.parameters.iter().flatten().position(|name| *name == piece.text);
            position.map(|position| trimmed(&arguments[position]))
        };
        let mut output: Vec<Piece> = Vec::new();
        let mut previous = "";
        for (index, piece) in called.body.iter().enumerate() {
            let next = called.body[index + 1..].iter().find(|piece| !piece.is_blank());
            let is_pasted = previous == "##" || next.is_some_and(|next| next.text == "##");
            let quotes_next = piece.text == "#" && next.and_then(argument).is_some();
            if piece.is_blank() && (is_pasted || previous == "#") {
                continue;
            }
            let mut pieces = match argument(piece) {
                _ if piece.text == "##" || quotes_next => Vec::new(),
                Some(argument) if previous == "#" => split(&quoted(&joined(argument))),
                Some([]) => vec![Piece { kind: Kind::Blank, text: String::new(), start }],
                Some(argument) if is_pasted => argument.to_vec(),
                Some(argument) => self.expand(argument)?,
                None => vec![piece.clone()],
            };
            if previous == "##"
                && !pieces.is_empty()
                && let Some(left) = output.pop()
            {
                let pasted = split(&(left.text + &pieces[0].text));
                pieces.splice(..1, pasted);
            }
            for piece in &pieces {
                self.count(piece).map_err(|cause| (cause, start))?;
            }
            output.extend(pieces);
            if !piece.is_blank() {
                previous = &piece.text;
            }
        }
        Ok(output)
    }

    /// Macros that each use the next one twice would fill the memory.
    fn count(&mut self, piece: &Piece) -> Result<(), Cause> {
        self.expanded_bytes += piece.text.len().max(1);
        if self.expanded_bytes > MAX_EXPANDED_BYTES {
            return Err(Cause::limit("the macros expand beyond the limit of 8 MiB"));
        }
        Ok(())
    }
}

fn opens_bracket(waiting: &[Waiting]) -> bool {
    let mut texts = waiting.iter().rev().filter_map(|waiting| match waiting {
        Waiting::Piece(piece) if !piece.is_blank() => Some(&piece.text),
        _ => None,
    });
    texts.next().is_some_and(|text| text == "(")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
