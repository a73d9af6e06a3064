//! The lines of an OBO file before its first stanza.

use rustc_hash::FxHashMap;

use super::clause::{plain_text, unescape};
use crate::base::shortened;
use crate::read::header::{Header, Import};
use crate::syntax::vocabulary::{OBO, PREFIXES, obo_iri};

#[derive(Default)]
pub(super) struct OboHeader {
    /// The values of `ontology` and `data-version`.
    name: String,
    version: String,
    pub default_namespace: Option<String>,
    pub idspaces: FxHashMap<String, String>,
    imports: Vec<Import>,
    /// The values of `owl-axioms`, with their lines.
    pub embedded: Vec<(String, usize)>,
    /// The relation that `logical-definition-view-relation` puts around each definition.
    pub view_relation: Option<String>,
    /// The text and the line of each tag that has a logical meaning which OWL tools do not apply.
    pub unapplied: Vec<(Box<str>, usize)>,
}

impl OboHeader {
    /// The error is a cause.
    pub fn clause(&mut self, tag: &str, value: &str, line: usize) -> Result<(), &'static str> {
        let text = || plain_text(value).into_owned();
        match tag {
            "default-namespace" => self.default_namespace = Some(text()),
            "ontology" => self.name = text(),
            "data-version" => self.version = text(),
            "import" => self.imports.push(import(&text(), line)),
            "owl-axioms" => self.embedded.push((unescape(value).into_owned(), line)),
            "idspace" => {
                let [space, iri, ..] = value.split_whitespace().collect::<Vec<_>>()[..] else {
                    return Err("`idspace` needs a prefix and an IRI");
                };
                self.idspaces.insert(space.to_owned(), iri.trim_matches(['"', '<', '>']).into());
            }
            "logical-definition-view-relation" => match text().split_whitespace().count() {
                1 => self.view_relation = Some(text()),
                _ => return Err("this line takes the id of one relation"),
            },
            _ if tag.starts_with("treat-xrefs-as-")
                || matches!(tag, "id-mapping" | "default-relationship-id-prefix") =>
            {
                self.unapplied.push((shortened(&format!("{tag}: {value}")).into(), line));
            }
            _ => {}
        }
        Ok(())
    }

    pub fn summary(&self) -> Header {
        let Self { name, version, .. } = self;
        let mut iris = Vec::new();
        if name.contains(':') {
            iris.push(name.clone());
        } else if !name.is_empty() {
            iris.extend(["owl", "obo"].map(|extension| format!("{OBO}{name}.{extension}")));
        }
        let own_count = iris.len();
        if version.contains("://") {
            iris.push(version.clone());
        } else if version.contains('/') && version.ends_with(".owl") {
            iris.push(format!("{OBO}{version}"));
            iris.push(format!("{OBO}{name}/{version}/{name}.owl"));
        } else if !version.is_empty() && !name.is_empty() {
            iris.extend(["owl", "obo"].map(|it| format!("{OBO}{name}/{version}/{name}.{it}")));
        }
        Header { version_iri: iris.get(own_count).cloned(), iris, imports: self.imports.clone() }
    }

    /// The IRI of an id.
    pub fn iri(&self, id: &str) -> String {
        let mut iri = String::with_capacity(64);
        match id.split_once(':') {
            Some(("http" | "https" | "ftp" | "urn", _)) => iri.push_str(id),
            Some((space, local)) => {
                let known = || PREFIXES.iter().find(|it| it.0 == space).map(|it| it.1);
                match self.idspaces.get(space).map(String::as_str).or_else(known) {
                    Some(base) => iri.extend([base, local]),
                    None => obo_iri(space, local, &mut iri),
                }
            }
            None if self.name.contains("://") => iri.extend([&self.name, "#", id]),
            None if self.name.is_empty() => iri.extend([OBO, "TEMP#", id]),
            None => iri.extend([OBO, &self.name, "#", id]),
        }
        iri
    }
}

/// An import is an IRI, the path of a file, or the name of an OBO ontology such as `go`.
fn import(value: &str, line: usize) -> Import {
    let written = Import::new(value, line);
    if value.contains([':', '.']) {
        written
    } else {
        Import { iri: format!("{OBO}{value}.owl"), ..written }
    }
}
