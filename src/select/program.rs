//! Compiles selectors to steps, and indexes those by what an element must have to pass them.

use std::array;

use selectors::{
    attr::ParsedAttrSelectorOperation,
    parser::{Combinator, NthType},
};

use super::{
    compound::{Compound, Test},
    parser_types::{Component, Ending, Selector},
    query::{Link, Query, links, looks_ahead},
    steps::Steps,
};
use crate::html::element::Element;

const BUCKETS: usize = 256;

/// What is done about an element, or a text node, that has passed the last step of a chain.
#[derive(Clone, PartialEq)]
pub(super) struct Report {
    /// Which of the caller's selectors it serves.
    pub(super) selector: usize,
    pub(super) gives: Gives,
}

#[derive(Clone, PartialEq)]
pub(super) enum Gives {
    Element,
    /// The text inside the element, without its name and attributes.
    Text,
    Value(Ending),
    /// No match, but the mark with this number, for a selector that looks ahead.
    Mark(usize),
    /// The same, and the element is held with all that is inside it.
    Hold(usize),
}

#[derive(Clone)]
pub(super) struct Step {
    pub(super) compound: Compound,
    pub(super) then: Then,
}

/// What follows when an element passes a step.
#[derive(Clone, Copy)]
pub(super) enum Then {
    /// The step is enabled for the elements that the combinator leads to.
    Enable(Combinator, Steps),
    /// The report with this number is due.
    Report(usize),
    /// The same, for a text node. No element passes such a step.
    ReportText(usize),
    /// The step is only a gate, for a compound inside `:is()` or `:not()`.
    Nothing,
}

/// As many selectors as have their steps fit in a word.
pub(super) struct Group {
    pub(super) steps: Vec<Step>,
    /// The steps that are always enabled.
    pub(super) first: Steps,
    pub(super) for_text: Steps,
    /// The steps that each element may pass.
    pub(super) by_element: [Steps; 256],
    /// The steps that need a class, those that need an id, and both by its [`bucket`].
    pub(super) with_class: Steps,
    pub(super) with_id: Steps,
    pub(super) by_key: [Steps; BUCKETS],
}

pub(super) struct Program {
    pub(super) groups: Vec<Group>,
    pub(super) reports: Vec<Report>,
    /// Whether each element has to be counted among the siblings of its name.
    pub(super) counts_type: [bool; 256],
}

/// A quick hash of a class or an id, in any ASCII case.
#[inline(always)]
pub(super) fn bucket(key: &[u8]) -> usize {
    let (Some(first), Some(last)) = (key.first(), key.last()) else { return 0 };
    let [first, last] = [first, last].map(|byte| usize::from(byte | 0x20));
    (37 * first + 11 * last + key.len()) % BUCKETS
}

/// A `class` is split at each byte up to this one to look its words up. That is at controls too, since
/// one comparison is much quicker than five. So a class with a control in it is no key.
pub(super) const LAST_GAP: u8 = b' ';

/// It leaves out each test that looks ahead, so the steps may match more than their selector does.
#[derive(Default)]
pub(super) struct Compiler {
    /// Which of the caller's selectors is being added. They come in order.
    pub(super) selector: usize,
    groups: Vec<Group>,
    steps: Vec<Step>,
    reports: Vec<Report>,
}

impl Compiler {
    /// Adds the steps for `query`, which gives what is `plain` if it has no ending. Tells its report.
    pub(super) fn query(&mut self, query: &Query, plain: Gives) -> Result<usize, &'static str> {
        let report = self.report(query.ending.clone().map_or(plain, Gives::Value));
        self.fit(|this| this.steps_of(query, report))?;
        Ok(report)
    }

    /// Adds the steps for a chain whose elements get a mark.
    pub(super) fn mark(&mut self, links: &[Link], gives: Gives) -> Result<(), &'static str> {
        let report = self.reports.len();
        self.reports.push(Report { selector: self.selector, gives });
        self.fit(|this| this.report_chain(links, report))
    }

    /// The parts of a list share a report if they have the same ending.
    fn report(&mut self, gives: Gives) -> usize {
        let report = Report { selector: self.selector, gives };
        let own = self.reports.partition_point(|known| known.selector < self.selector);
        let known = (own..self.reports.len()).find(|&known| self.reports[known] == report);
        known.unwrap_or_else(|| {
            self.reports.push(report);
            self.reports.len() - 1
        })
    }

    /// Lets `add` add steps, and once more to a new group if they do not fit into this one.
    fn fit(
        &mut self,
        add: impl Fn(&mut Self) -> Result<(), &'static str>,
    ) -> Result<(), &'static str> {
        loop {
            let before = self.steps.len();
            add(self)?;
            if self.steps.len() <= Steps::BITS as usize {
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
        let counts_type = array::from_fn(|number| {
            let mut steps = self.groups.iter().flat_map(|group| &group.steps);
            steps.any(|step| step.compound.counts_type(Element::from_index(number as u8)))
        });
        Program { groups: self.groups, reports: self.reports, counts_type }
    }

    fn end_group(&mut self) {
        let mut group = Group {
            steps: std::mem::take(&mut self.steps),
            first: 0,
            for_text: 0,
            by_element: [0; _],
            with_class: 0,
            with_id: 0,
            by_key: [0; _],
        };
        for (number, Step { compound, then }) in group.steps.iter().enumerate() {
            let step: Steps = 1 << number;
            match then {
                Then::ReportText(_) => group.for_text |= step,
                Then::Nothing => {}
                Then::Enable(..) | Then::Report(_) => {
                    group.first |= Steps::from(compound.gate == 0) << number;
                    for (element, steps) in (0..=u8::MAX).zip(&mut group.by_element) {
                        *steps |=
                            Steps::from(compound.admits(Element::from_index(element))) << number;
                    }
                }
            }
            let key = compound.tests.iter().find_map(|test| match test {
                Test::Class(key) if key.bytes().all(|byte| byte > LAST_GAP) => Some((key, true)),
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

    fn steps_of(&mut self, query: &Query, report: usize) -> Result<(), &'static str> {
        if query.ending == Some(Ending::Text) {
            let outer = query.outer();
            let element = self.chain(outer.unwrap_or(&query.links))?;
            let reach = if outer.is_some() { Combinator::Descendant } else { Combinator::Child };
            let gate = self.enable_next(element, reach);
            self.push(Compound { gate, ..Compound::default() }, Then::ReportText(report));
            return Ok(());
        }
        query.chains().try_for_each(|links| self.report_chain(links, report))
    }

    fn report_chain(&mut self, links: &[Link], report: usize) -> Result<(), &'static str> {
        let mut element = self.chain(links)?;
        // An element gives no value for an attribute that it lacks, so that need not be tested too.
        // Without a name, though, the test is what keeps most elements from being reported.
        if let Gives::Value(Ending::Attribute(given)) = &self.reports[report].gives
            && element.element.is_some()
        {
            element.tests.retain(|test| !matches!(test, Test::HasAttribute(name) if name == given));
        }
        self.push(element, Then::Report(report));
        Ok(())
    }

    /// Adds a step for each compound but the last, and gives that.
    fn chain(&mut self, links: &[Link]) -> Result<Compound, &'static str> {
        let mut last = None;
        for link in links {
            let compound = self.compound(&link.compound)?;
            let gate = last.map_or(0, |last| self.enable_next(last, link.combinator));
            last = Some(Compound { gate, ..compound });
        }
        Ok(last.unwrap_or_default())
    }

    /// Adds the step for `compound`, and sets a place aside for the next. Gives that one's gate.
    fn enable_next(&mut self, compound: Compound, combinator: Combinator) -> Steps {
        // With too many steps there is no gate, and the selector is compiled again in a new group.
        let gate = Steps::checked_shl(1, self.steps.len() as u32).unwrap_or(0);
        self.steps.push(Step { compound: Compound::default(), then: Then::Nothing });
        self.push(compound, Then::Enable(combinator, gate));
        gate
    }

    /// A compound with a gate takes the place that was set aside for it.
    fn push(&mut self, compound: Compound, then: Then) {
        match compound.gate {
            0 => self.steps.push(Step { compound, then }),
            gate => self.steps[gate.trailing_zeros() as usize] = Step { compound, then },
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
                    Test::AnyOf(self.choices(list.slice())?)
                }
                _ if looks_ahead(component) => continue,
                Component::Negation(list) => Test::NoneOf(self.choices(list.slice())?),
                _ => simple_test(component).ok_or(UNSUPPORTED)?,
            };
            compound.tests.push(test);
        }
        Ok(compound)
    }

    /// The last compound of each nested selector is only tested when the outer one asks.
    fn choices(&mut self, list: &[Selector]) -> Result<Vec<Compound>, &'static str> {
        list.iter().map(|selector| self.chain(&links(selector))).collect()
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
        // This is one whose name has capitals.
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
