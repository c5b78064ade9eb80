//! The fonts of letters in formulas, which `mathvariant` or a letter's own code point gives.

/// The value of a `mathvariant`, reduced to the fonts that TeX has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Font {
    #[default]
    Default,
    Upright,
    Italic,
    Bold,
    BoldItalic,
    Script,
    Fraktur,
    DoubleStruck,
    SansSerif,
    Monospace,
}

impl Font {
    pub(super) fn parse(variant: &str) -> Option<Self> {
        Some(match variant {
            "normal" => Self::Upright,
            "italic" => Self::Italic,
            "bold" | "bold-sans-serif" => Self::Bold,
            "bold-italic" | "sans-serif-bold-italic" => Self::BoldItalic,
            "script" | "bold-script" => Self::Script,
            "fraktur" | "bold-fraktur" => Self::Fraktur,
            "double-struck" => Self::DoubleStruck,
            "sans-serif" | "sans-serif-italic" => Self::SansSerif,
            "monospace" => Self::Monospace,
            _ => return None,
        })
    }

    /// Returns the command that sets `character` in this font, if it needs one.
    pub(super) fn command(self, character: char) -> Option<&'static str> {
        Some(match self {
            Self::Default => return None,
            Self::Bold if character.is_ascii_alphanumeric() => r"\mathbf",
            Self::Bold | Self::BoldItalic if character.is_alphanumeric() => r"\boldsymbol",
            _ if !character.is_ascii_alphanumeric() => return None,
            Self::Upright | Self::Italic if character.is_ascii_digit() => return None,
            Self::Upright => r"\mathrm",
            Self::Italic => r"\mathit",
            Self::Bold | Self::BoldItalic => r"\boldsymbol",
            Self::Script => r"\mathcal",
            Self::Fraktur => r"\mathfrak",
            Self::DoubleStruck => r"\mathbb",
            Self::SansSerif => r"\mathsf",
            Self::Monospace => r"\mathtt",
        })
    }
}

/// Splits a styled letter or digit, such as `ℝ`, into the plain character and its font.
pub(super) fn decompose(character: char) -> Option<(char, Font)> {
    use Font::{Bold, BoldItalic, Default, DoubleStruck, Fraktur, Monospace, SansSerif, Script};
    const LATIN: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";
    /// The letters that Unicode had before its mathematical alphabets.
    const LETTERLIKE: [(&str, &str, Font); 3] = [
        ("ℂℍℕℙℚℝℤ", "CHNPQRZ", DoubleStruck),
        ("ℬℰℱℋℐℒℳℛℯℊℴ", "BEFHILMRego", Script),
        ("ℭℌℨ", "CHZ", Fraktur),
    ];
    // Each of these ranges repeats one alphabet in several fonts.
    #[rustfmt::skip]
    let (first, alphabet, fonts): (_, _, &[_]) = match u32::from(character) {
        0x1D400..=0x1D6A3 => (0x1D400, LATIN, &[
            Bold, Default, BoldItalic, Script, Script, Fraktur, DoubleStruck, Fraktur, SansSerif,
            Bold, SansSerif, BoldItalic, Monospace,
        ]),
        0x1D6A8..=0x1D7C9 => (0x1D6A8, GREEK, &[Bold, Default, BoldItalic, Bold, BoldItalic]),
        0x1D7CE..=0x1D7FF => (0x1D7CE, "0123456789", &[Bold, DoubleStruck, SansSerif, Bold, Monospace]),
        0x2100..=0x214F => {
            return LETTERLIKE.iter().find_map(|&(styled, plain, font)| {
                let pair = styled.chars().zip(plain.chars()).find(|pair| pair.0 == character)?;
                Some((pair.1, font))
            });
        }
        _ => return None,
    };
    let (index, length) = (character as usize - first, alphabet.chars().count());
    Some((alphabet.chars().nth(index % length)?, *fonts.get(index / length)?))
}
