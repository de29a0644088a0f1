//! An XML file as a tree, within limits that make any file quick to read or to refuse.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::formats::translation::fault::{Fault, Outcome, fault};

/// Curated models of the size that can be run have under 1 MB, most of it annotation.
const BYTES: usize = 16 << 20;
/// Elements inside each other. Reading formulas recurses on these.
const DEPTH: usize = 200;
/// Elements, not counting those in notes and annotations.
const ELEMENTS: usize = 200_000;
/// Attributes of one element.
const ATTRIBUTES: usize = 64;

/// These hold text for people and for other programs, and by SBML's rules never change a model's meaning.
const SKIPPED: [&str; 3] = ["notes", "annotation", "annotation-xml"];

#[derive(Default)]
pub struct Element {
    /// Without a namespace's prefix.
    pub name: String,
    pub line: usize,
    /// Each with its prefix.
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// Its own text, with a space for each child.
    pub text: String,
}

impl Element {
    pub fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.iter().find(|it| it.0 == attribute).map(|it| it.1.trim())
    }

    pub fn flag(&self, attribute: &str) -> Option<bool> {
        self.get(attribute).map(is_true)
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The children of the child `list`.
    pub fn items(&self, list: &str) -> &[Element] {
        self.child(list).map_or(&[], |list| &list.children)
    }
}

pub fn is_true(value: &str) -> bool {
    matches!(value.trim(), "true" | "1")
}

/// The outermost element.
pub fn read(file: &str) -> Outcome<Element> {
    if file.len() > BYTES {
        return Err(fault(
            format!("an SBML file may have {} MB", BYTES >> 20),
            "check that this is one model",
        ));
    }
    let file = file.trim_start_matches('\u{feff}');
    let mut tree = Tree { open: vec![Element::default()], skipped: 0, count: 0 };
    let (mut reader, mut counted, mut line) = (Reader::from_str(file), 0, 1);
    reader.config_mut().expand_empty_elements = true;
    loop {
        let place = reader.buffer_position() as usize;
        let is_break = |&at: &usize| matches!(file.as_bytes()[at..], [b'\n', ..] | [b'\r', ..] if !file.as_bytes()[at..].starts_with(b"\r\n"));
        line += (std::mem::replace(&mut counted, place)..place).filter(is_break).count();
        match reader.read_event().map_err(|error| malformed(error).on(line))? {
            Event::Eof if tree.open.len() > 1 => return Err(malformed("it ends inside an element").on(line)),
            Event::Eof => return tree.open[0].children.pop().ok_or_else(|| malformed("it has no element")),
            event => tree.take(event, line).map_err(|fault| fault.on(line))?,
        }
    }
}

fn malformed(reason: impl std::fmt::Display) -> Fault {
    fault(format!("the file is not well-formed XML: {reason}"), "download or export it again")
}

struct Tree {
    /// The elements that have not ended, after one that stands for the file.
    open: Vec<Element>,
    /// How deep the reader is inside a skipped element.
    skipped: usize,
    count: usize,
}

impl Tree {
    fn take(&mut self, event: Event<'_>, line: usize) -> Outcome<()> {
        let beyond = |limit: usize, what: &str| {
            Err(fault(format!("an SBML file may have {limit} {what}"), "reduce the model"))
        };
        let last = self.open.len() - 1;
        match event {
            Event::DocType(text) if text.contains("<!ENTITY") => {
                return Err(fault(
                    "the file declares XML entities, which are not read",
                    "remove its DOCTYPE",
                ));
            }
            Event::Start(_) if last + self.skipped == DEPTH => return beyond(DEPTH, "levels of elements"),
            Event::Start(tag) if self.skipped > 0 || SKIPPED.contains(&tag.local_name().into_inner()) => {
                self.skipped += 1
            }
            Event::End(_) if self.skipped > 0 => self.skipped -= 1,
            _ if self.skipped > 0 => {}
            Event::Start(_) if self.count == ELEMENTS => return beyond(ELEMENTS, "elements"),
            Event::Start(tag) if tag.attributes().with_checks(false).nth(ATTRIBUTES).is_some() => {
                return beyond(ATTRIBUTES, "attributes on an element");
            }
            Event::Start(tag) => {
                self.count += 1;
                self.open[last].text.push(' ');
                self.open.push(element(&tag, line)?);
            }
            Event::End(_) if last > 0 => {
                let ended = self.open.remove(last);
                self.open[last - 1].children.push(ended);
            }
            Event::Text(text) => self.open[last].text.push_str(&text),
            Event::CData(text) => self.open[last].text.push_str(&text),
            // No name or number holds one of XML's named entities.
            Event::GeneralRef(entity) => {
                self.open[last].text.push(entity.resolve_char_ref().ok().flatten().unwrap_or('&'))
            }
            _ => {}
        }
        Ok(())
    }
}

fn element(tag: &BytesStart<'_>, line: usize) -> Outcome<Element> {
    let mut element = Element { name: tag.local_name().into_inner().to_owned(), line, ..Element::default() };
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(malformed)?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
        element.attributes.push((attribute.key.0.to_owned(), value.into_owned()));
    }
    Ok(element)
}
