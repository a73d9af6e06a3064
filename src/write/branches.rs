//! The lines that draw a tree in text.

/// Deeper nodes are not indented further, so that a deep tree takes linear space.
const MAX_INDENT: usize = 60;

/// Follows a walk that visits each node before its children.
#[derive(Default)]
pub(super) struct Branches {
    margins: Vec<&'static str>,
}

impl Branches {
    /// What the next node's line starts with. `is_last` says that no sibling follows it.
    pub fn next(&mut self, depth: usize, is_last: bool) -> String {
        let (branch, margin) = match (depth, is_last) {
            (0, _) => ("", ""),
            (_, false) => ("├─ ", "│  "),
            (_, true) => ("└─ ", "   "),
        };
        self.margins.truncate(depth);
        let mut start = self.margins[..depth.min(MAX_INDENT)].concat();
        if depth > MAX_INDENT {
            start += &format!("(level {depth}) ");
        }
        self.margins.push(margin);
        start + branch
    }
}
