//! Generates valid selectors from arbitrary bytes, for both the fuzzer and the property tests.

const TYPE_SELECTORS: [&str; 12] =
    ["", "", "", "*", "p", "div", "b", "li", "td", "x-y", "body", "g"];
const STREAMING_SELECTORS: &str = "|||||.a|.B|#c|[id]|[class~=b]|[class^=A i]|[class$='b']|[class*=' ']|\
    :first-child|:nth-child(2n)|:nth-child(-n+2)|:first-of-type|:nth-of-type(2)|:root";
const LOOKAHEAD_SELECTORS: &str = ":empty|:last-child|:only-child|:nth-last-child(2n)|:nth-last-child(-n+2)|\
    :last-of-type|:only-of-type|:nth-last-of-type(2)|:contains(x)|:contains(xy)|:contains(yy)";
pub const NEEDLES: [&str; 3] = ["x", "xy", "yy"];
const COMBINATORS: [&str; 4] = [" ", ">", "+", "~"];

#[derive(Clone)]
pub struct SelectorGenerator<'a> {
    choices: &'a [u8],
    /// Whether to generate selectors that need lookahead, such as `:has()` and `:last-child`.
    pub looks_ahead: bool,
    /// Appended to some compound selectors. Its value does not affect any other choice.
    pub suffix: &'a str,
}

impl<'a> SelectorGenerator<'a> {
    pub fn new(choices: &'a [u8], looks_ahead: bool) -> Self {
        Self { choices, looks_ahead, suffix: "" }
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[usize::from(self.choices.split_off_first().copied().unwrap_or(0)) % options.len()]
    }

    /// One or more selectors, separated by commas.
    pub fn selector_list(&mut self) -> String {
        self.comma_separated(|this| this.complex_selector(0, false))
    }

    /// Like `selector_list`, but each selector may have an ending such as `::text`.
    pub fn selector_list_with_endings(&mut self) -> String {
        let endings =
            ["", "::text", " ::text", "::attr(id)", " ::attr(id)", "::html", "::inner-html"];
        self.comma_separated(|this| this.complex_selector(0, false) + this.pick(&endings))
    }

    /// Returns a field selector for an item, and the equivalent selector with an explicit `:scope`.
    pub fn field(&mut self) -> [String; 2] {
        let mut explicit_scope = Vec::new();
        let field = self.comma_separated(|this| {
            let scope_selectors =
                this.pick(&[false, false, true]).then(|| this.simple_selectors(0, false));
            let rest = this.pick(&COMBINATORS).to_owned() + &this.complex_selector(0, false);
            let rest =
                if scope_selectors.is_some() && this.pick(&[false, true]) { "" } else { &rest };
            let whole = format!(":scope{}{rest}", scope_selectors.as_deref().unwrap_or_default());
            explicit_scope.push(whole.clone());
            if scope_selectors.is_some() { whole } else { rest.into() }
        });
        [field, explicit_scope.join(",")]
    }

    fn comma_separated(&mut self, mut generate: impl FnMut(&mut Self) -> String) -> String {
        let count = self.pick(&[1, 1, 1, 1, 2, 2, 3]);
        (0..count).map(|_| generate(self)).collect::<Vec<_>>().join(",")
    }

    fn complex_selector(&mut self, depth: usize, is_in_has: bool) -> String {
        let mut selector = String::new();
        for index in 0..self.pick(&[1, 1, 1, 2, 2, 3, 4][..7 - 2 * depth]) {
            selector += if index == 0 { "" } else { self.pick(&COMBINATORS) };
            let compound =
                self.pick(&TYPE_SELECTORS).to_owned() + &self.simple_selectors(depth, is_in_has);
            selector += if compound.is_empty() { "*" } else { &compound };
            // A bare `*` has a special meaning before an ending, and a suffix would change that.
            let suffix = self.pick(&[self.suffix, ""]);
            selector += if matches!(&*compound, "" | "*") { "" } else { suffix };
        }
        selector
    }

    fn simple_selectors(&mut self, depth: usize, is_in_has: bool) -> String {
        let lookahead = LOOKAHEAD_SELECTORS.split('|').filter(|_| self.looks_ahead);
        let simple: Vec<_> =
            STREAMING_SELECTORS.split('|').chain(["[id|=c s]"]).chain(lookahead).collect();
        let simple = self.pick(&simple);
        let function = self.pick(&["", "", "", "", "", "", "", "not", "is", "where", "has", "has"]);
        let is_has = function == "has";
        if function.is_empty() || depth == 2 || is_has && (is_in_has || !self.looks_ahead) {
            return simple.into();
        }
        let inner = self.comma_separated(|this| {
            let leading = if is_has { this.pick(&COMBINATORS) } else { "" };
            leading.to_owned() + &this.complex_selector(depth + 1, is_in_has || is_has)
        });
        format!("{simple}:{function}({inner})")
    }
}
