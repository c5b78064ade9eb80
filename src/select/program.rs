//! Compiles selectors to steps, and indexes the steps by element name, class and id.

use std::array;

use selectors::{
    attr::ParsedAttrSelectorOperation,
    parser::{Combinator, NthType},
};

use super::{
    compound::{Compound, Test},
    parser_types::{Component, PseudoElement, Selector},
    query::{ChainPart, Query, chain_parts, looks_ahead},
    steps::StepSet,
};
use crate::html::element::Element;

const BUCKETS: usize = 256;

/// What to produce for an element or a text node that matches the last step of a chain.
#[derive(PartialEq)]
pub(super) struct Output {
    /// The index of the caller's selector that this output belongs to.
    pub(super) selector: usize,
    pub(super) kind: OutputKind,
}

/// What an [`Output`] produces. `Element` is the element with its attributes and text.
#[derive(Clone, PartialEq)]
pub(super) enum OutputKind {
    Element,
    /// The text inside the element, without its name and attributes.
    Text,
    Value(PseudoElement),
    /// No match. The element is added to the look-ahead set at this index.
    AddToSet(usize),
    /// Like `AddToSet`, and the element's subtree is buffered.
    AddToSetAndBuffer(usize),
}

/// A compound selector, and what to do when an element matches it.
pub(super) struct Step {
    pub(super) compound: Compound,
    pub(super) action: Action,
}

/// What happens when an element matches a step.
#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Enables these steps for the elements that the combinator leads to.
    Enable(Combinator, StepSet),
    /// Produces the output at this index.
    Emit(usize),
    /// Produces the output at this index for a text node. No element matches such a step.
    EmitText(usize),
    /// No action. The step only reserves a bit, which says whether the elements before a combinator
    /// have matched.
    Nothing,
}

/// The steps of as many selectors as fit in one [`StepSet`].
pub(super) struct StepGroup {
    pub(super) steps: Vec<Step>,
    /// The steps that start a chain, which are always enabled.
    pub(super) always_enabled: StepSet,
    pub(super) text_steps: StepSet,
    /// The steps that each element name could match.
    pub(super) by_element: [StepSet; 256],
    /// The steps that need a class.
    pub(super) with_class: StepSet,
    /// The steps that need an id.
    pub(super) with_id: StepSet,
    /// The steps that need a class or an id, indexed by its [`bucket`].
    pub(super) by_key: [StepSet; BUCKETS],
}

/// Compiled selectors, ready for the matcher to run.
pub(super) struct Program {
    pub(super) groups: Vec<StepGroup>,
    pub(super) outputs: Vec<Output>,
    /// Whether each element name must be counted among the siblings of its type.
    pub(super) counts_type: [bool; 256],
}

/// A fast hash of a class or an id that ignores ASCII case.
#[inline(always)]
pub(super) fn bucket(key: &[u8]) -> usize {
    let (Some(first), Some(last)) = (key.first(), key.last()) else { return 0 };
    let [first, last] = [first, last].map(|byte| usize::from(byte | 0x20));
    (37 * first + 11 * last + key.len()) % BUCKETS
}

/// A `class` attribute is split into words at every byte up to this value. That includes control
/// characters, because one comparison is much faster than five. So a class name that contains a
/// control character is not indexed.
pub(super) const MAX_SEPARATOR: u8 = b' ';

/// Builds a [`Program`]. Look-ahead tests are left out, so the steps may match more than their
/// selector does.
#[derive(Default)]
pub(super) struct Compiler {
    /// The index of the caller's selector that is being added. Selectors are added in order.
    pub(super) selector: usize,
    groups: Vec<StepGroup>,
    steps: Vec<Step>,
    outputs: Vec<Output>,
}

impl Compiler {
    /// Adds the steps for `query`, and returns the index of its output. The output has
    /// `default_kind` if the query has no pseudo-element.
    pub(super) fn add_query(
        &mut self,
        query: &Query,
        default_kind: OutputKind,
    ) -> Result<usize, &'static str> {
        let output =
            self.output_index(query.pseudo_element.clone().map_or(default_kind, OutputKind::Value));
        self.add_to_group(|this| this.add_query_steps(query, output))?;
        Ok(output)
    }

    /// Adds the steps for a chain whose matching elements join a look-ahead set.
    pub(super) fn add_set_chain(
        &mut self,
        parts: &[ChainPart],
        kind: OutputKind,
    ) -> Result<(), &'static str> {
        let output = self.outputs.len();
        self.outputs.push(Output { selector: self.selector, kind });
        self.add_to_group(|this| this.add_output_chain(parts, output))
    }

    /// Returns the index of the output of this `kind`. Selectors of one list share it if they have
    /// the same pseudo-element.
    fn output_index(&mut self, kind: OutputKind) -> usize {
        let output = Output { selector: self.selector, kind };
        let own = self.outputs.partition_point(|known| known.selector < self.selector);
        let known = (own..self.outputs.len()).find(|&known| self.outputs[known] == output);
        known.unwrap_or_else(|| {
            self.outputs.push(output);
            self.outputs.len() - 1
        })
    }

    /// Calls `add` to add steps to the current group. If they do not fit, starts a new group and
    /// calls `add` again.
    fn add_to_group(
        &mut self,
        add: impl Fn(&mut Self) -> Result<(), &'static str>,
    ) -> Result<(), &'static str> {
        loop {
            let before = self.steps.len();
            add(self)?;
            if self.steps.len() <= StepSet::BITS as usize {
                return Ok(());
            }
            if before == 0 {
                return Err("this selector has more than 128 parts");
            }
            self.steps.truncate(before);
            self.end_group();
        }
    }

    pub(super) fn finish(mut self) -> Program {
        self.end_group();
        let counts_type = array::from_fn(|index| {
            let mut steps = self.groups.iter().flat_map(|group| &group.steps);
            steps.any(|step| step.compound.counts_type(Element::from_index(index as u8)))
        });
        Program { groups: self.groups, outputs: self.outputs, counts_type }
    }

    fn end_group(&mut self) {
        let mut group = StepGroup {
            steps: std::mem::take(&mut self.steps),
            always_enabled: 0,
            text_steps: 0,
            by_element: [0; _],
            with_class: 0,
            with_id: 0,
            by_key: [0; _],
        };
        for (index, Step { compound, action }) in group.steps.iter().enumerate() {
            let step: StepSet = 1 << index;
            match action {
                Action::EmitText(_) => group.text_steps |= step,
                Action::Nothing => {}
                Action::Enable(..) | Action::Emit(_) => {
                    group.always_enabled |= StepSet::from(compound.required_step == 0) << index;
                    for (element, steps) in (0..=u8::MAX).zip(&mut group.by_element) {
                        *steps |= StepSet::from(compound.may_match(Element::from_index(element)))
                            << index;
                    }
                }
            }
            let key = compound.tests.iter().find_map(|test| match test {
                Test::Class(key) if key.bytes().all(|byte| byte > MAX_SEPARATOR) => {
                    Some((key, true))
                }
                Test::Id(key) => Some((key, false)),
                _ => None,
            });
            if let Some((key, is_class)) = key {
                *if is_class { &mut group.with_class } else { &mut group.with_id } |= step;
                group.by_key[bucket(key.as_bytes())] |= step;
            }
        }
        self.groups.push(group);
    }

    fn add_query_steps(&mut self, query: &Query, output: usize) -> Result<(), &'static str> {
        if query.pseudo_element == Some(PseudoElement::Text) {
            let outer = query.self_chain();
            let last = self.add_chain(outer.unwrap_or(&query.parts))?;
            let reach = if outer.is_some() { Combinator::Descendant } else { Combinator::Child };
            let required_step = self.enable_next(last, reach);
            self.push(Compound { required_step, ..Compound::default() }, Action::EmitText(output));
            return Ok(());
        }
        query.chains().try_for_each(|parts| self.add_output_chain(parts, output))
    }

    fn add_output_chain(&mut self, parts: &[ChainPart], output: usize) -> Result<(), &'static str> {
        let mut last = self.add_chain(parts)?;
        // `a[href]::attr(href)` need not test `[href]`, since an element without the attribute
        // produces no value. Without an element name the test is kept, because it is what rejects
        // most elements.
        if let OutputKind::Value(PseudoElement::Attribute(wanted)) = &self.outputs[output].kind
            && last.element.is_some()
        {
            last.tests.retain(|test| !matches!(test, Test::HasAttribute(name) if name == wanted));
        }
        self.push(last, Action::Emit(output));
        Ok(())
    }

    /// Adds a step for each compound except the last, and returns the last.
    fn add_chain(&mut self, parts: &[ChainPart]) -> Result<Compound, &'static str> {
        let mut last = None;
        for part in parts {
            let compound = self.compound(&part.compound)?;
            let required_step = last.map_or(0, |last| self.enable_next(last, part.combinator));
            last = Some(Compound { required_step, ..compound });
        }
        Ok(last.unwrap_or_default())
    }

    /// Adds the step for `compound`, and reserves a slot for the step after it. Returns the bit of
    /// that slot.
    fn enable_next(&mut self, compound: Compound, combinator: Combinator) -> StepSet {
        // If the group is full the bit is 0, and the selector is compiled again in a new group.
        let required_step = StepSet::checked_shl(1, self.steps.len() as u32).unwrap_or(0);
        self.steps.push(Step { compound: Compound::default(), action: Action::Nothing });
        self.push(compound, Action::Enable(combinator, required_step));
        required_step
    }

    /// Adds a step. A compound that requires a step bit goes into the slot reserved for that bit.
    fn push(&mut self, compound: Compound, action: Action) {
        match compound.required_step {
            0 => self.steps.push(Step { compound, action }),
            required_step => {
                self.steps[required_step.trailing_zeros() as usize] = Step { compound, action }
            }
        }
    }

    fn compound(&mut self, components: &[Component]) -> Result<Compound, &'static str> {
        let mut compound = Compound::default();
        for component in components {
            let test = match component {
                Component::ExplicitUniversalType => continue,
                Component::LocalName(name) => {
                    match *compound.element.insert(Element::from_name(&name.lower_name.0)) {
                        Element::OTHER => Test::Name(name.lower_name.0.clone()),
                        _ => continue,
                    }
                }
                Component::Is(list) | Component::Where(list) => {
                    Test::AnyOf(self.alternatives(list.slice())?)
                }
                _ if looks_ahead(component) => continue,
                Component::Negation(list) => Test::NoneOf(self.alternatives(list.slice())?),
                _ => simple_test(component).ok_or(UNSUPPORTED)?,
            };
            compound.tests.push(test);
        }
        Ok(compound)
    }

    /// Compiles the selectors inside `:is()` or `:not()`. The last compound of each is tested only
    /// as part of the outer compound.
    fn alternatives(&mut self, list: &[Selector]) -> Result<Vec<Compound>, &'static str> {
        list.iter().map(|selector| self.add_chain(&chain_parts(selector))).collect()
    }
}

pub(super) const UNSUPPORTED: &str = "a part of this selector is not supported";

fn simple_test(component: &Component) -> Option<Test> {
    let attribute = |name: &str, operator, value: &str, case| Test::Attribute {
        name: name.into(),
        operator,
        value: value.into(),
        case,
    };
    Some(match component {
        Component::ID(id) => Test::Id(id.0.clone()),
        Component::Class(class) => Test::Class(class.0.clone()),
        Component::Root | Component::Scope => Test::Root,
        Component::Nth(nth) if nth.ty == NthType::Child => Test::NthChild(nth.an_plus_b),
        Component::Nth(nth) if nth.ty == NthType::OfType => Test::NthOfType(nth.an_plus_b),
        Component::AttributeInNoNamespaceExists { local_name_lower, .. } => {
            Test::HasAttribute(local_name_lower.0.clone())
        }
        Component::AttributeInNoNamespace { local_name, operator, value, case_sensitivity } => {
            attribute(&local_name.0, *operator, &value.0, *case_sensitivity)
        }
        // The parser uses this variant for an attribute name with upper-case letters.
        Component::AttributeOther(other) => match &other.operation {
            ParsedAttrSelectorOperation::Exists => {
                Test::HasAttribute(other.local_name_lower.0.clone())
            }
            ParsedAttrSelectorOperation::WithValue { operator, case_sensitivity, value } => {
                attribute(&other.local_name_lower.0, *operator, &value.0, *case_sensitivity)
            }
        },
        _ => return None,
    })
}
