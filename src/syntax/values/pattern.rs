//! The regular expressions of XSD and XPath, which the crate regexml matches.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use regexml::Regex;

/// The engine recurses over a pattern, so a longer one is not tried.
const MAX_PATTERN_BYTES: usize = 20_000;
const STACK_BYTES: usize = 256 << 20;
/// The engine backtracks, and cannot be interrupted. A match that takes longer is left behind.
const PATIENCE: Duration = Duration::from_secs(2);
/// A sample repeats a part at most so often.
const MAX_REPEATS: usize = 1000;

/// A regular expression. Each of its methods gives `None` if the result is not known.
#[derive(Debug, Clone)]
pub(crate) struct Pattern {
    regex: Arc<Regex>,
    /// Whether it repeats a group or repeats many parts, so that a match can take very long.
    may_be_slow: bool,
    is_given_up: Arc<AtomicBool>,
}

impl Pattern {
    /// A pattern as `fn:matches` takes it. `None` if it is malformed.
    pub fn of_xpath(text: &str, flags: &str) -> Option<Self> {
        let parts = parts(text);
        let is_repeat = |part: &str| part.starts_with(['*', '+', '{']);
        let repeats_group = parts.windows(2).any(|pair| pair[0] == ")" && is_repeat(pair[1]));
        let repeats = parts.iter().filter(|part| is_repeat(part) || **part == "?").count();
        Some(Self {
            regex: Arc::new(compile(text, || Regex::xpath(text, flags).ok())?),
            may_be_slow: repeats_group || repeats > 3,
            is_given_up: Arc::default(),
        })
    }

    /// The pattern of the facet `xsd:pattern`, which a text must match as a whole.
    pub fn of_facet(text: &str) -> Option<Self> {
        compile(text, || Regex::xsd(text, "").ok())?;
        let mut anchored = String::from("^(?:");
        for part in parts(text) {
            // XSD has no anchors, so these two are ordinary characters.
            if matches!(part, "^" | "$") {
                anchored.push('\\');
            }
            anchored += part;
        }
        Self::of_xpath(&(anchored + ")$"), "")
    }

    pub fn is_match(&self, text: &str) -> Option<bool> {
        self.apply(text, |regex, text| regex.is_match(text))
    }

    /// As `fn:replace`. The list is empty where that is an error.
    pub fn replace(&self, text: &str, replacement: &str) -> Option<Vec<String>> {
        let replacement = replacement.to_owned();
        self.apply(text, move |regex, text| {
            regex.replace_all(text, &replacement).into_iter().collect()
        })
    }

    /// As `fn:tokenize`. The list is empty where that is an error.
    pub fn tokenize(&self, text: &str) -> Option<Vec<String>> {
        self.apply(text, |regex, text| regex.tokenize(text).into_iter().flatten().collect())
    }

    fn apply<T: Send + 'static>(
        &self,
        text: &str,
        work: impl FnOnce(&Regex, &str) -> T + Send + 'static,
    ) -> Option<T> {
        if !self.may_be_slow && text.len() < 200 {
            return Some(work(&self.regex, text));
        } else if self.is_given_up.load(Ordering::Relaxed) {
            return None;
        }
        let (sender, receiver) = mpsc::channel();
        let regex = self.regex.clone();
        let text = text.to_owned();
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES / 8);
        thread.spawn(move || sender.send(work(&regex, &text))).ok()?;
        let result = receiver.recv_timeout(PATIENCE).ok();
        self.is_given_up.store(result.is_none(), Ordering::Relaxed);
        result
    }

    /// A few texts that are likely to match the pattern of a facet. They are the same on every run.
    pub fn samples(facet: &str) -> Vec<String> {
        let parts = parts(facet);
        let mut sampler = Sampler {
            parts: &parts,
            next: 0,
            random: fastrand::Rng::with_seed(0),
            members: Default::default(),
        };
        let sample = |_| {
            sampler.next = 0;
            sampler.alternatives()
        };
        (0..8).map(sample).collect()
    }
}

fn compile(text: &str, compile: impl FnOnce() -> Option<Regex>) -> Option<Regex> {
    if text.len() > MAX_PATTERN_BYTES {
        return None;
    }
    stacker::maybe_grow(text.len() * (STACK_BYTES / MAX_PATTERN_BYTES), STACK_BYTES, compile)
}

/// Cuts a pattern into its characters, escapes, classes and counts.
fn parts(mut rest: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '[' => class_length(rest),
            '{' => rest.find('}').map(|end| end + 1),
            '\\' if rest[1..].starts_with(['p', 'P']) => rest.find('}').map(|end| end + 1),
            '\\' => rest[1..].chars().next().map(|escaped| 1 + escaped.len_utf8()),
            _ => Some(first.len_utf8()),
        };
        let (part, after) = rest.split_at(length.unwrap_or(rest.len()));
        parts.push(part);
        rest = after;
    }
    parts
}

/// The length of the class that a text starts with. Another class can be subtracted within it.
fn class_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '[' => depth += 1,
            ']' if depth == 1 => return Some(at + 1),
            ']' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Walks through a pattern, and makes each of its choices at random.
struct Sampler<'a> {
    parts: &'a [&'a str],
    next: usize,
    random: fastrand::Rng,
    /// Some of the characters that each class or escape matches.
    members: rustc_hash::FxHashMap<&'a str, Vec<char>>,
}

impl<'a> Sampler<'a> {
    /// Reads up to the end of the current group.
    fn alternatives(&mut self) -> String {
        let mut samples = Vec::new();
        let mut sample = String::new();
        while let Some(&part) = self.parts.get(self.next) {
            self.next += 1;
            let once = match part {
                ")" => break,
                "|" => {
                    samples.push(std::mem::take(&mut sample));
                    continue;
                }
                "(" => crate::base::grow_stack(|| self.alternatives()),
                _ => self.character(part).into_iter().collect(),
            };
            let repeats = self.repeats().min(MAX_REPEATS / once.len().max(1) + 1);
            sample += &once.repeat(repeats);
        }
        samples.push(sample);
        self.random.choice(samples).unwrap_or_default()
    }

    fn character(&mut self, part: &'a str) -> Option<char> {
        if !part.starts_with(['[', '\\', '.']) {
            return part.chars().next();
        }
        let members = self.members.entry(part).or_insert_with(|| {
            let Ok(class) = Regex::xsd(part, "") else { return Vec::new() };
            let candidates = (' '..='~').chain(part.chars()).chain("\t\néαж中".chars());
            candidates.filter(|candidate| class.is_match(&candidate.to_string())).collect()
        });
        self.random.choice(members.iter().copied())
    }

    /// Takes the count that comes next, if one does, and picks a number that it allows.
    fn repeats(&mut self) -> usize {
        let (least, most) = match self.parts.get(self.next).copied().unwrap_or_default() {
            "?" => (0, 1),
            "*" => (0, 3),
            "+" => (1, 4),
            count if count.starts_with('{') => {
                let count = count.trim_matches(['{', '}']);
                let (least, most) = count.split_once(',').unwrap_or((count, count));
                let least: usize = least.parse().unwrap_or(0);
                (least, most.parse().unwrap_or(least.saturating_add(3)).max(least))
            }
            _ => return 1,
        };
        self.next += 1;
        self.random.usize(least..=most)
    }
}
