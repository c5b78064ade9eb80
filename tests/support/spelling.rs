//! Spells selectors from bytes, so that a fuzzer's and a test's random ones both give one.

const NAMES: [&str; 12] = ["", "", "", "*", "p", "div", "b", "li", "td", "x-y", "body", "g"];
const STREAMING: &str = "|||||.a|.B|#c|[id]|[class~=b]|[class^=A i]|[class$='b']|[class*=' ']|\
    :first-child|:nth-child(2n)|:nth-child(-n+2)|:first-of-type|:nth-of-type(2)|:root";
const AHEAD: &str = ":empty|:last-child|:only-child|:nth-last-child(2n)|:nth-last-child(-n+2)|\
    :last-of-type|:only-of-type|:nth-last-of-type(2)|:contains(x)|:contains(xy)|:contains(yy)";
pub const NEEDLES: [&str; 3] = ["x", "xy", "yy"];
const COMBINATORS: [&str; 4] = [" ", ">", "+", "~"];

#[derive(Clone)]
pub struct Speller<'a> {
    choices: &'a [u8],
    /// Whether the selectors may look ahead.
    pub looks_ahead: bool,
    /// Written after some of the compounds, whatever it is.
    pub suffix: &'a str,
}

impl<'a> Speller<'a> {
    pub fn new(choices: &'a [u8], looks_ahead: bool) -> Self {
        Self { choices, looks_ahead, suffix: "" }
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[usize::from(self.choices.split_off_first().copied().unwrap_or(0)) % options.len()]
    }

    /// One selector or more, parted by commas.
    pub fn list(&mut self) -> String {
        self.several(|this| this.chain(0, false))
    }

    /// The same, each perhaps with an ending.
    pub fn list_with_endings(&mut self) -> String {
        let endings =
            ["", "::text", " ::text", "::attr(id)", " ::attr(id)", "::html", "::inner-html"];
        self.several(|this| this.chain(0, false) + this.pick(&endings))
    }

    /// A field of an item, and the same with `:scope` spelt out.
    pub fn field(&mut self) -> [String; 2] {
        let mut spelt = Vec::new();
        let field = self.several(|this| {
            let own = this.pick(&[false, false, true]).then(|| this.tests(0, false));
            let rest = this.pick(&COMBINATORS).to_owned() + &this.chain(0, false);
            let rest = if own.is_some() && this.pick(&[false, true]) { "" } else { &rest };
            let whole = format!(":scope{}{rest}", own.as_deref().unwrap_or_default());
            spelt.push(whole.clone());
            if own.is_some() { whole } else { rest.into() }
        });
        [field, spelt.join(",")]
    }

    fn several(&mut self, mut one: impl FnMut(&mut Self) -> String) -> String {
        let count = self.pick(&[1, 1, 1, 1, 2, 2, 3]);
        (0..count).map(|_| one(self)).collect::<Vec<_>>().join(",")
    }

    fn chain(&mut self, depth: usize, is_in_has: bool) -> String {
        let mut chain = String::new();
        for link in 0..self.pick(&[1, 1, 1, 2, 2, 3, 4][..7 - 2 * depth]) {
            chain += if link == 0 { "" } else { self.pick(&COMBINATORS) };
            let compound = self.pick(&NAMES).to_owned() + &self.tests(depth, is_in_has);
            chain += if compound.is_empty() { "*" } else { &compound };
            // Before an ending, a bare `*` has a meaning of its own.
            let suffix = self.pick(&[self.suffix, ""]);
            chain += if matches!(&*compound, "" | "*") { "" } else { suffix };
        }
        chain
    }

    fn tests(&mut self, depth: usize, is_in_has: bool) -> String {
        let ahead = AHEAD.split('|').filter(|_| self.looks_ahead);
        let simple: Vec<_> = STREAMING.split('|').chain(["[id|=c s]"]).chain(ahead).collect();
        let simple = self.pick(&simple);
        let function = self.pick(&["", "", "", "", "", "", "", "not", "is", "where", "has", "has"]);
        let is_has = function == "has";
        if function.is_empty() || depth == 2 || is_has && (is_in_has || !self.looks_ahead) {
            return simple.into();
        }
        let inner = self.several(|this| {
            let leading = if is_has { this.pick(&COMBINATORS) } else { "" };
            leading.to_owned() + &this.chain(depth + 1, is_in_has || is_has)
        });
        format!("{simple}:{function}({inner})")
    }
}
