//! A dry run of the pages, which counts what painting them would take.
//!
//! A few bytes can ask for endless work: a form that shows another twice, forty levels deep, or a font that
//! gives a width to four thousand million characters. So work is counted each time that it would be done.

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::content::UntypedIter;
use hayro_interpret::hayro_syntax::object::{Array, Dict, MaybeRef, Name, ObjRef, Object, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use hayro_interpret::hayro_syntax::xref::XRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::streams::{damaged, inflated_size};
use crate::document::{Area, Fault, Limits, Place};

/// Saved graphics states and open marked sections. The standard asks readers for 28.
const MOST_OPEN_STATES: usize = 10_000;
/// Bytes of text that one instruction shows, which hayro holds all at once. The standard allows half as many.
const LONGEST_RUN: usize = 1 << 16;
/// Visiting an object takes about as long as reading so many bytes.
const OBJECT_BYTES: usize = 16;
/// Keys that lead to what painting never loads: other pages, editors' data, and the programs of glyphs.
const UNUSED_KEYS: [&[u8]; 8] =
    [b"Parent", b"P", b"Metadata", b"PieceInfo", b"Resources", b"CharProcs", b"Alternates", b"OPI"];

struct Cost<'a> {
    limits: &'a Limits,
    xref: &'a XRef,
    place: Place,
    bytes: usize,
    glyphs: usize,
    segments: usize,
    /// What it takes to load each object, with all that it refers to.
    weights: FxHashMap<ObjRef, usize>,
    /// Fonts and colour spaces are loaded only once.
    loaded: FxHashSet<ObjRef>,
}

pub(super) fn check(pdf: &Pdf, limits: &Limits) -> Result<(), Fault> {
    let (place, weights, loaded) = Default::default();
    let mut cost =
        Cost { limits, xref: pdf.xref(), place, bytes: 0, glyphs: 0, segments: 0, weights, loaded };
    for (number, page) in (1..=u16::MAX).zip(pdf.pages().iter()) {
        cost.place = Place::on_page(number, 0, Area::default());
        cost.page(page)?;
    }
    Ok(())
}

impl<'a> Cost<'a> {
    fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.limits.check_unpacked_bytes(self.bytes)
    }

    fn page(&mut self, page: &Page<'a>) -> Result<(), Fault> {
        self.load(page.raw().get_raw("Contents"))?;
        self.content(page.page_stream().unwrap_or_default(), page.resources(), 0)?;
        for annotation in page.raw().get::<Array<'_>>("Annots").iter().flat_map(Array::iter::<Dict<'_>>) {
            self.spend(annotation.data().len())?;
            let forms = match annotation.get::<Dict<'_>>("AP").and_then(|looks| looks.get("N")) {
                Some(Object::Stream(form)) => vec![form],
                Some(Object::Dict(states)) => states.keys().filter_map(|state| states.get(state)).collect(),
                _ => Vec::new(),
            };
            forms.iter().try_for_each(|form| self.form(form, page.resources(), 0))?;
        }
        Ok(())
    }

    fn form(&mut self, form: &Stream<'a>, outer: &Resources<'a>, depth: usize) -> Result<(), Fault> {
        self.limits.check_nesting(depth, self.place)?;
        let own = form.dict().get::<Dict<'_>>("Resources");
        self.spend(16 * OBJECT_BYTES + form.dict().data().len() + form.raw_data().len())?;
        self.spend(own.as_ref().map_or(0, |resources| resources.data().len()))?;
        self.spend(inflated_size(form, self.limits.unpacked_bytes))?;
        let content = form.decoded_data().unwrap_or_default();
        self.content(&content, own.map(Resources::new).as_ref().unwrap_or(outer), depth + 1)
    }

    fn content(&mut self, content: &[u8], resources: &Resources<'a>, depth: usize) -> Result<(), Fault> {
        let (mut instructions, mut open) = (UntypedIter::new(content), 0_usize);
        while let Some(instruction) = instructions.next() {
            let name = instruction.operands().find_map(|operand| match operand {
                Object::Name(name) => Some(name),
                _ => None,
            });
            match (&instruction.operator[..], name) {
                (b"q" | b"BMC" | b"BDC", _) => open += 1,
                (b"Q" | b"EMC", _) => open = open.saturating_sub(1),
                (b"m" | b"l" | b"c" | b"v" | b"y" | b"re", _) => self.segments += 1,
                (b"Tj" | b"TJ" | b"'" | b"\"", _) => {
                    let run: usize = instruction.operands().map(shown_bytes).sum();
                    self.glyphs += run;
                    if run > LONGEST_RUN {
                        return Err(damaged("a line of its text has no end"));
                    }
                }
                (b"Tf", Some(name)) => self.load_once(resources.fonts.get_raw(name))?,
                (b"cs" | b"CS", Some(name)) => self.load_once(resources.color_spaces.get_raw(name))?,
                (b"gs", Some(name)) => self.load(resources.ext_g_states.get_raw(name))?,
                (b"scn" | b"SCN", Some(name)) => self.load(resources.patterns.get_raw(name))?,
                (b"sh", Some(name)) => self.load(resources.shadings.get_raw(name))?,
                (b"Do", Some(name)) => match resources.get_x_object(name) {
                    Some(image) if is_image(&image) => self.image(image.dict(), resources)?,
                    Some(form) => self.form(&form, resources, depth)?,
                    None => {}
                },
                (b"BI", _) => {
                    if let Some(Object::Stream(image)) = instruction.operands().next() {
                        self.named_colours(image.dict(), resources)?;
                    }
                }
                _ => {}
            }
            if open > MOST_OPEN_STATES {
                return Err(damaged("it saves its state again and again, and never restores it"));
            }
        }
        self.limits.check_pdf_glyphs(self.glyphs, self.place)?;
        self.limits.check_pdf_paths(self.segments, self.place)
    }

    /// An image is never decoded, but its colour space is loaded.
    fn image(&mut self, image: &Dict<'a>, resources: &Resources<'a>) -> Result<(), Fault> {
        self.spend(image.data().len())?;
        ["CS", "ColorSpace"].iter().try_for_each(|key| self.load_once(image.get_raw(key)))?;
        self.named_colours(image, resources)
    }

    fn named_colours(&mut self, image: &Dict<'_>, resources: &Resources<'a>) -> Result<(), Fault> {
        let mut names = ["CS", "ColorSpace"].into_iter().filter_map(|key| image.get::<Name<'_>>(key));
        names.try_for_each(|name| self.load_once(resources.color_spaces.get_raw(name)))
    }

    fn load_once(&mut self, object: Option<MaybeRef<Object<'a>>>) -> Result<(), Fault> {
        let reference = object.as_ref().and_then(MaybeRef::as_obj_ref);
        if reference.is_some_and(|reference| !self.loaded.insert(reference)) {
            return Ok(());
        }
        self.load(object)
    }

    fn load(&mut self, object: Option<MaybeRef<Object<'a>>>) -> Result<(), Fault> {
        object.map_or(Ok(()), |object| self.visit(object, 0))
    }

    /// Spends what it takes to load `object` and all that it refers to. A circle ends at the limit on nesting.
    fn visit(&mut self, object: MaybeRef<Object<'a>>, depth: usize) -> Result<(), Fault> {
        self.limits.check_nesting(depth, self.place)?;
        self.spend(OBJECT_BYTES)?;
        let dict = match object {
            MaybeRef::Ref(reference) => return self.follow(reference, depth),
            MaybeRef::NotRef(Object::Array(array)) => {
                return array.raw_iter().try_for_each(|item| self.visit(item, depth + 1));
            }
            MaybeRef::NotRef(Object::Dict(dict)) => dict,
            MaybeRef::NotRef(Object::Stream(stream)) => {
                self.spend(inflated_size(&stream, self.limits.unpacked_bytes))?;
                stream.dict().clone()
            }
            MaybeRef::NotRef(_) => return Ok(()),
        };
        for (key, numbers) in [("W", 1), ("W2", 3)] {
            self.spend(
                dict.get::<Array<'_>>(key).map_or(0, |widths| characters_in_ranges(&widths, numbers)),
            )?;
        }
        let mut used = dict.entries().filter(|(key, _)| !UNUSED_KEYS.contains(&&key[..]));
        used.try_for_each(|(_, value)| self.visit(value, depth + 1))
    }

    fn follow(&mut self, reference: ObjRef, depth: usize) -> Result<(), Fault> {
        if let Some(&weight) = self.weights.get(&reference) {
            return self.spend(weight);
        }
        let before = self.bytes;
        if let Some(object) = self.xref.get::<Object<'_>>(reference.into()) {
            self.visit(MaybeRef::NotRef(object), depth)?;
        }
        self.weights.insert(reference, self.bytes - before);
        Ok(())
    }
}

fn is_image(stream: &Stream<'_>) -> bool {
    stream.dict().get::<Name<'_>>("Subtype").as_deref() == Some(b"Image")
}

/// The length of the strings in an operand. A glyph takes one or two bytes.
fn shown_bytes(operand: &Object<'_>) -> usize {
    match operand {
        Object::String(text) => text.as_bytes().len(),
        Object::Array(parts) => parts.iter::<Object<'_>>().map(|part| shown_bytes(&part)).sum(),
        _ => 0,
    }
}

/// A font lists widths as `first [each]`, or as `first last` and so many `numbers` for that whole range.
fn characters_in_ranges(widths: &Array<'_>, numbers: usize) -> usize {
    let (mut count, mut entry) = (0_usize, Vec::new());
    for item in widths.iter::<Object<'_>>() {
        match item {
            Object::Number(number) => entry.push(number.as_f64()),
            _ => entry.clear(),
        }
        if entry.len() == 2 + numbers {
            count = count.saturating_add((entry[1] - entry[0]) as usize);
            entry.clear();
        }
    }
    count
}
