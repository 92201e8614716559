//! XML as a stream of elements. No entity is ever declared, expanded or fetched: only XML's own
//! five and character references are decoded.

use super::{at_byte, MAX_DEPTH};
use crate::text::quoted;
use crate::{Error, Monitor, Result};
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::Reader;
use std::borrow::Cow;
use std::fmt::Display;

pub(super) struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    pub fn get(&self, name: &str) -> Result<Option<Cow<'_, str>>> {
        // The check for repeated attributes would take quadratic time.
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            if attribute.key.as_ref() == name.as_bytes() {
                let raw = String::from_utf8_lossy(&attribute.value);
                return Ok(Some(unescape(&raw).map_err(malformed)?.into_owned().into()));
            }
        }
        Ok(None)
    }

    pub fn has_any(&self, names: &[&str]) -> bool {
        let mut attributes = self.0.attributes();
        let mut keys = attributes.with_checks(false).map_while(|attribute| attribute.ok());
        keys.any(|attribute| names.iter().any(|name| attribute.key.as_ref() == name.as_bytes()))
    }

    pub fn need(&self, name: &str) -> Result<Cow<'_, str>> {
        self.get(name)?.ok_or_else(|| format!("has an element without its `{name}`").into())
    }
}

/// `path` holds the local names of the open elements, down to this one.
pub(super) trait Visitor {
    fn open(&mut self, path: &[&str], element: &Element) -> Result<()>;

    /// `text` is what the element holds after its last child.
    fn close(&mut self, path: &[&str], text: &str) -> Result<()>;
}

/// Only the names in `known` reach the visitor; any other element is called `""`.
pub(super) fn walk(
    text: &str,
    known: &[&'static str],
    visitor: &mut impl Visitor,
    monitor: &Monitor,
) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut path, mut content) = (Vec::new(), String::new());
    let mut step = |reader: &mut Reader<&[u8]>| -> Result<bool> {
        match reader.read_event().map_err(malformed)? {
            Event::Start(_) if path.len() == MAX_DEPTH => {
                return Err(format!("nests more than {MAX_DEPTH} elements").into())
            }
            Event::Start(start) => {
                let is_it = |name: &&str| name.as_bytes() == start.local_name().as_ref();
                path.push(known.iter().copied().find(is_it).unwrap_or(""));
                content.clear();
                visitor.open(&path, &Element(&start))?;
            }
            Event::End(_) => {
                visitor.close(&path, content.trim())?;
                content.clear();
                path.pop();
            }
            Event::Text(part) => content += &String::from_utf8_lossy(&part),
            Event::CData(part) => content += &String::from_utf8_lossy(&part),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", String::from_utf8_lossy(&name));
                content += &unescape(&reference).map_err(malformed)?;
            }
            Event::DocType(rules) if memchr::memmem::find(&rules, b"<!ENTITY").is_some() => {
                return Err("declares entities, which are not expanded".into())
            }
            Event::Eof if path.is_empty() => return Ok(false),
            Event::Eof => return Err("ends the file inside an element, so it is cut short".into()),
            _ => {}
        }
        Ok(true)
    };
    loop {
        monitor.check_often()?;
        match step(&mut reader) {
            Ok(true) => {}
            Ok(false) => return Ok(()),
            Err(problem) => return Err(at_byte(text, reader.buffer_position() as usize, problem)),
        }
    }
}

fn malformed(cause: impl Display) -> Error {
    format!("is not well-formed XML: {}", quoted(&cause.to_string())).into()
}
