//! Compares the nesting of elements and text in tagsift with the tree that html5ever builds.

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
pub enum TreeEvent {
    Open(Namespace, String, Vec<(String, String)>),
    Close,
    Text(String),
}

fn push_text(events: &mut Vec<TreeEvent>, text: &str) {
    match events.last_mut() {
        Some(TreeEvent::Text(run)) => run.push_str(text),
        _ => events.push(TreeEvent::Text(text.into())),
    }
}

/// Returns the output of an `ElementReader` for `page` in chunks of `chunk_sizes`. Asserts that the
/// opening and closing of elements is balanced.
pub fn tree_events(page: &[u8], options: &Options, chunk_sizes: &[usize]) -> Vec<TreeEvent> {
    let (mut events, mut open) = (Vec::new(), Vec::new());
    let mut on_node = |node: Node<'_>| match node {
        Node::Open(element) => {
            assert_eq!(element.depth(), open.len());
            open.push(element.name().to_owned());
            let attributes =
                element.attributes().map(|attr| (attr.name().into(), attr.value().into()));
            events.push(TreeEvent::Open(
                element.namespace(),
                element.name().into(),
                attributes.collect(),
            ));
        }
        Node::Close { name, depth, .. } => {
            assert_eq!((open.pop().as_deref(), open.len()), (Some(name), depth));
            events.push(TreeEvent::Close);
        }
        Node::Text(text) => {
            assert!(!text.is_empty() && !text.contains('\0'));
            push_text(&mut events, text);
        }
        _ => {}
    };
    let mut reader = ElementReader::new(options.clone());
    for chunk in chunks(page, chunk_sizes) {
        let _ = reader.feed(chunk, &mut on_node);
    }
    assert!(reader.finish(&mut on_node).is_err() || open.is_empty());
    events
}

/// The result of comparing tagsift's nesting of a page with html5ever's.
#[derive(Debug, PartialEq)]
pub enum Comparison {
    /// The trees are equal and have this many elements.
    Same(usize),
    /// html5ever moved a node or foster-parented one before a table. A streaming reader can do
    /// neither.
    Moved,
    Different(String),
}

pub fn compare(page: &str, scripting: bool) -> Comparison {
    let tree_builder = TreeBuilderOpts { scripting_enabled: scripting, ..Default::default() };
    // With `discard_bom`, html5ever would also drop a BOM after each script.
    let tokenizer = TokenizerOpts { discard_bom: false, ..Default::default() };
    let options = ParseOpts { tokenizer, tree_builder };
    let tree = html5ever::parse_document(Tree::default(), options)
        .one(page.strip_prefix('\u{FEFF}').unwrap_or(page));
    if tree.has_moved.get() {
        return Comparison::Moved;
    }
    let mut expected = Vec::new();
    tree.document.walk(&mut expected);
    // Inside a template, a foster-parented node is appended after the table section or row. The
    // sink sees an ordinary append, so `has_moved` stays unset.
    let has_element = |names: &[&str]| {
        expected
            .iter()
            .any(|event| matches!(event, TreeEvent::Open(_, name, _) if names.contains(&&**name)))
    };
    let may_have_moved = has_element(&["template"])
        && has_element(&["tbody", "thead", "tfoot", "tr", "colgroup", "caption"]);
    let actual = tree_events(page.as_bytes(), &utf8().scripting(scripting), &[usize::MAX]);
    match (0..actual.len().max(expected.len()))
        .find(|&index| actual.get(index) != expected.get(index))
    {
        Some(_) if may_have_moved => Comparison::Moved,
        Some(index) => Comparison::Different(format!(
            "step {index} is {:?}, but html5ever has {:?}",
            actual.get(index),
            expected.get(index)
        )),
        None => Comparison::Same(actual.iter().filter(|event| **event == TreeEvent::Close).count()),
    }
}

/// A tree that supports only appending. Any other insertion or removal just sets `has_moved`.
#[derive(Default)]
struct Tree {
    document: Rc<TreeNode>,
    has_moved: Cell<bool>,
}

#[derive(Default)]
struct TreeNode {
    element: Option<(QualName, Vec<Attribute>)>,
    is_integration_point: bool,
    children: RefCell<Vec<NodeOrText<Rc<TreeNode>>>>,
}

impl TreeNode {
    fn walk(&self, events: &mut Vec<TreeEvent>) {
        if let Some((name, attributes)) = &self.element {
            let namespace = match name.ns {
                ns!(svg) => Namespace::Svg,
                ns!(mathml) => Namespace::MathMl,
                _ => Namespace::Html,
            };
            let attributes =
                attributes.iter().map(|attr| (token_name(&attr.name), attr.value.to_string()));
            events.push(TreeEvent::Open(namespace, token_name(name), attributes.collect()));
        }
        for child in self.children.borrow().iter() {
            match child {
                NodeOrText::AppendNode(child) => child.walk(events),
                NodeOrText::AppendText(text) => push_text(events, text),
            }
        }
        events.extend(self.element.as_ref().map(|_| TreeEvent::Close));
    }
}

/// Returns `name` as the tokenizer reports it: in lower case, and with its prefix if it has one.
fn token_name(name: &QualName) -> String {
    match &name.prefix {
        Some(prefix) if !prefix.is_empty() => format!("{prefix}:{}", name.local),
        _ => name.local.to_ascii_lowercase().to_string(),
    }
}

impl TreeSink for Tree {
    type Handle = Rc<TreeNode>;
    type Output = Self;
    type ElemName<'a> = &'a QualName;

    fn finish(self) -> Self {
        self
    }

    fn get_document(&self) -> Rc<TreeNode> {
        self.document.clone()
    }

    fn elem_name<'a>(&'a self, target: &'a Rc<TreeNode>) -> &'a QualName {
        &target.element.as_ref().expect("an element").0
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> Rc<TreeNode> {
        let is_integration_point = flags.mathml_annotation_xml_integration_point;
        Rc::new(TreeNode {
            element: Some((name, attributes)),
            is_integration_point,
            children: RefCell::default(),
        })
    }

    fn create_comment(&self, _: StrTendril) -> Rc<TreeNode> {
        Rc::default()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> Rc<TreeNode> {
        Rc::default()
    }

    fn append(&self, parent: &Rc<TreeNode>, child: NodeOrText<Rc<TreeNode>>) {
        parent.children.borrow_mut().push(child);
    }

    fn get_template_contents(&self, target: &Rc<TreeNode>) -> Rc<TreeNode> {
        target.clone()
    }

    fn same_node(&self, one: &Rc<TreeNode>, other: &Rc<TreeNode>) -> bool {
        Rc::ptr_eq(one, other)
    }

    fn is_mathml_annotation_xml_integration_point(&self, target: &Rc<TreeNode>) -> bool {
        target.is_integration_point
    }

    fn allow_declarative_shadow_roots(&self, _: &Rc<TreeNode>) -> bool {
        false
    }

    fn append_based_on_parent_node(
        &self,
        _: &Rc<TreeNode>,
        _: &Rc<TreeNode>,
        _: NodeOrText<Rc<TreeNode>>,
    ) {
        self.has_moved.set(true);
    }

    fn append_before_sibling(&self, _: &Rc<TreeNode>, _: NodeOrText<Rc<TreeNode>>) {
        self.has_moved.set(true);
    }

    fn remove_from_parent(&self, _: &Rc<TreeNode>) {
        self.has_moved.set(true);
    }

    fn reparent_children(&self, _: &Rc<TreeNode>, _: &Rc<TreeNode>) {
        self.has_moved.set(true);
    }

    fn parse_error(&self, _: Cow<'static, str>) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
    fn set_quirks_mode(&self, _: QuirksMode) {}
    fn add_attrs_if_missing(&self, _: &Rc<TreeNode>, _: Vec<Attribute>) {}
}
