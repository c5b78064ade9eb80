//! Elements and text in their nesting, as tagsift reads them and as html5ever's tree builder does.

use std::{
    borrow::Cow,
    cell::{Cell, RefCell},
    rc::Rc,
};

use html5ever::{
    Attribute, ParseOpts, QualName, ns,
    tendril::{StrTendril, TendrilSink},
    tokenizer::TokenizerOpts,
    tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeBuilderOpts, TreeSink},
};
use tagsift::{ElementReader, Namespace, Node, Options};

use super::record::{chunks, utf8};

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Open(Namespace, String, Vec<(String, String)>),
    Close,
    Text(String),
}

fn push_text(steps: &mut Vec<Step>, text: &str) {
    match steps.last_mut() {
        Some(Step::Text(run)) => run.push_str(text),
        _ => steps.push(Step::Text(text.into())),
    }
}

/// What an `ElementReader` gives for `page` in chunks of `sizes`. Asserts that it is balanced.
pub fn steps(page: &[u8], options: &Options, sizes: &[usize]) -> Vec<Step> {
    let (mut steps, mut open) = (Vec::new(), Vec::new());
    let mut on_node = |node: Node<'_>| match node {
        Node::Open(element) => {
            assert_eq!(element.depth(), open.len());
            open.push(element.name().to_owned());
            let attributes = element.attributes().map(|it| (it.name().into(), it.value().into()));
            steps.push(Step::Open(
                element.namespace(),
                element.name().into(),
                attributes.collect(),
            ));
        }
        Node::Close { name, depth, .. } => {
            assert_eq!((open.pop().as_deref(), open.len()), (Some(name), depth));
            steps.push(Step::Close);
        }
        Node::Text(text) => {
            assert!(!text.is_empty() && !text.contains('\0'));
            push_text(&mut steps, text);
        }
        _ => {}
    };
    let mut reader = ElementReader::new(options.clone());
    for chunk in chunks(page, sizes) {
        let _ = reader.feed(chunk, &mut on_node);
    }
    assert!(reader.finish(&mut on_node).is_err() || open.is_empty());
    steps
}

/// How tagsift's nesting of a page stands to html5ever's.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    /// With the number of elements.
    Same(usize),
    /// The tree builder moved a node, or put one before a table, which no stream can follow.
    Moved,
    Different(String),
}

pub fn compare(page: &str, scripting: bool) -> Verdict {
    let tree_builder = TreeBuilderOpts { scripting_enabled: scripting, ..Default::default() };
    // html5ever would drop a BOM after each script too.
    let tokenizer = TokenizerOpts { discard_bom: false, ..Default::default() };
    let options = ParseOpts { tokenizer, tree_builder };
    let tree = html5ever::parse_document(Tree::default(), options)
        .one(page.strip_prefix('\u{FEFF}').unwrap_or(page));
    if tree.has_moved.get() {
        return Verdict::Moved;
    }
    let mut theirs = Vec::new();
    tree.document.walk(&mut theirs);
    // In a template, what is put before a table's part is put after it, and that leaves no trace.
    let opens = |names: &[&str]| {
        theirs.iter().any(|step| matches!(step, Step::Open(_, name, _) if names.contains(&&**name)))
    };
    let may_have_moved =
        opens(&["template"]) && opens(&["tbody", "thead", "tfoot", "tr", "colgroup", "caption"]);
    let ours = steps(page.as_bytes(), &utf8().scripting(scripting), &[usize::MAX]);
    match (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at)) {
        Some(_) if may_have_moved => Verdict::Moved,
        Some(at) => Verdict::Different(format!(
            "step {at} is {:?}, but html5ever has {:?}",
            ours.get(at),
            theirs.get(at)
        )),
        None => Verdict::Same(ours.iter().filter(|step| **step == Step::Close).count()),
    }
}

/// A tree that only grows at its end, and notes any other change.
#[derive(Default)]
struct Tree {
    document: Rc<Branch>,
    has_moved: Cell<bool>,
}

#[derive(Default)]
struct Branch {
    element: Option<(QualName, Vec<Attribute>)>,
    holds_html: bool,
    children: RefCell<Vec<NodeOrText<Rc<Branch>>>>,
}

impl Branch {
    fn walk(&self, steps: &mut Vec<Step>) {
        if let Some((name, attributes)) = &self.element {
            let namespace = match name.ns {
                ns!(svg) => Namespace::Svg,
                ns!(mathml) => Namespace::MathMl,
                _ => Namespace::Html,
            };
            let attributes = attributes.iter().map(|it| (spelling(&it.name), it.value.to_string()));
            steps.push(Step::Open(namespace, spelling(name), attributes.collect()));
        }
        for child in self.children.borrow().iter() {
            match child {
                NodeOrText::AppendNode(child) => child.walk(steps),
                NodeOrText::AppendText(text) => push_text(steps, text),
            }
        }
        steps.extend(self.element.as_ref().map(|_| Step::Close));
    }
}

/// The name as a token has it.
fn spelling(name: &QualName) -> String {
    match &name.prefix {
        Some(prefix) if !prefix.is_empty() => format!("{prefix}:{}", name.local),
        _ => name.local.to_ascii_lowercase().to_string(),
    }
}

impl TreeSink for Tree {
    type Handle = Rc<Branch>;
    type Output = Self;
    type ElemName<'a> = &'a QualName;

    fn finish(self) -> Self {
        self
    }

    fn get_document(&self) -> Rc<Branch> {
        self.document.clone()
    }

    fn elem_name<'a>(&'a self, target: &'a Rc<Branch>) -> &'a QualName {
        &target.element.as_ref().expect("an element").0
    }

    fn create_element(
        &self,
        name: QualName,
        all: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Rc<Branch> {
        let holds_html = flags.mathml_annotation_xml_integration_point;
        Rc::new(Branch { element: Some((name, all)), holds_html, children: RefCell::default() })
    }

    fn create_comment(&self, _: StrTendril) -> Rc<Branch> {
        Rc::default()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> Rc<Branch> {
        Rc::default()
    }

    fn append(&self, parent: &Rc<Branch>, child: NodeOrText<Rc<Branch>>) {
        parent.children.borrow_mut().push(child);
    }

    fn get_template_contents(&self, target: &Rc<Branch>) -> Rc<Branch> {
        target.clone()
    }

    fn same_node(&self, one: &Rc<Branch>, other: &Rc<Branch>) -> bool {
        Rc::ptr_eq(one, other)
    }

    fn is_mathml_annotation_xml_integration_point(&self, target: &Rc<Branch>) -> bool {
        target.holds_html
    }

    fn allow_declarative_shadow_roots(&self, _: &Rc<Branch>) -> bool {
        false
    }

    fn append_based_on_parent_node(
        &self,
        _: &Rc<Branch>,
        _: &Rc<Branch>,
        _: NodeOrText<Rc<Branch>>,
    ) {
        self.has_moved.set(true);
    }

    fn append_before_sibling(&self, _: &Rc<Branch>, _: NodeOrText<Rc<Branch>>) {
        self.has_moved.set(true);
    }

    fn remove_from_parent(&self, _: &Rc<Branch>) {
        self.has_moved.set(true);
    }

    fn reparent_children(&self, _: &Rc<Branch>, _: &Rc<Branch>) {
        self.has_moved.set(true);
    }

    fn parse_error(&self, _: Cow<'static, str>) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
    fn set_quirks_mode(&self, _: QuirksMode) {}
    fn add_attrs_if_missing(&self, _: &Rc<Branch>, _: Vec<Attribute>) {}
}
