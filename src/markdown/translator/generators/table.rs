//! The markup by which particular page generators and syntax highlighters are recognized.

use super::{
    FormulaPart::{DelimitedTex, DisplayWrapper, Output, Preview, Wrapper},
    Marker::{Attribute, AttributeWith, Class, ClassPrefix, Name},
    Purpose,
    Purpose::*,
    Rule,
    Scope::{Anywhere, InCode, NearCode},
    rule,
};

const INLINE_IMAGE: Purpose = FormulaImage { is_display: false };
const DISPLAY_IMAGE: Purpose = FormulaImage { is_display: true };

/// If several rules match an element, the first one wins.
#[rustfmt::skip]
pub(super) const RULES: &[Rule] = &[
    // Line numbers
    rule(Class("linenos"),             "td",     Anywhere, LineNumbers), // Pygments
    rule(Class("linenodiv"),           "div",    Anywhere, LineNumbers), // Pygments
    rule(Class("linenos"),             "span",   InCode,   LineNumbers), // Pygments
    rule(Class("lineno"),              "span",   InCode,   LineNumbers), // Pygments, Doxygen
    rule(AttributeWith("style", "padding-left: 5px; padding-right: 5px"),
                                       "span",   InCode,   LineNumbers), // Pygments without classes
    rule(Class("ln"),                  "",       InCode,   LineNumbers), // Chroma, Docutils
    rule(Class("lnt"),                 "span",   InCode,   LineNumbers), // Chroma
    rule(AttributeWith("style", "user-select:none"),
                                       "span",   InCode,   LineNumbers), // Chroma without classes
    rule(Class("lineno"),              "pre",    NearCode, LineNumbers), // Rouge
    rule(Class("rouge-gutter"),        "td",     Anywhere, LineNumbers), // Rouge
    rule(Class("gutter"),              "td",     Anywhere, LineNumbers), // Hexo, SyntaxHighlighter
    rule(Class("line-numbers"),        "td",     Anywhere, LineNumbers), // CodeRay
    rule(Class("line-numbers"),        "span",   InCode,   LineNumbers), // CodeRay
    rule(Class("line-numbers-rows"),   "span",   InCode,   LineNumbers), // Prism
    rule(Class("linenumber"),          "span",   InCode,   LineNumbers), // react-syntax-highlighter
    rule(Class("line-number"),         "span",   NearCode, LineNumbers), // VuePress, Octopress
    rule(Class("hljs-ln-numbers"),     "",       InCode,   LineNumbers), // highlight.js
    rule(Class("pre-numbering"),       "ul",     InCode,   LineNumbers), // Prettify on CSDN
    rule(Class("blob-num"),            "td",     InCode,   LineNumbers), // GitHub
    rule(Class("listing_lines"),       "td",     Anywhere, LineNumbers), // GTK-Doc
    rule(Class("source-line-no"),      "span",   InCode,   LineNumbers), // Javadoc
    rule(Attribute("data-nosnippet"),  "",       InCode,   LineNumbers), // rustdoc

    // Controls
    rule(Class("toolbar"),             "div",    InCode,   Control), // SyntaxHighlighter
    rule(Class("toolbar-item"),        "div",    NearCode, Control), // Prism
    rule(Class("hljs-button"),         "",       InCode,   Control), // highlight.js on CSDN
    rule(Class("copy"),                "",       InCode,   Control),
    rule(ClassPrefix("copy-"),         "",       InCode,   Control),
    rule(Class("ttc"),                 "div",    InCode,   Control), // Doxygen's tooltips
    rule(Class("mw-editsection"),      "span",   Anywhere, Control), // MediaWiki
    rule(Class("editsection"),         "span",   Anywhere, Control), // MediaWiki before 1.22
    rule(Class("mw-cite-backlink"),    "span",   Anywhere, Control), // MediaWiki
    rule(Class("footnote-backref"),    "a",      Anywhere, Control), // Python-Markdown, Hugo
    rule(Class("footnote-back"),       "a",      Anywhere, Control), // Pandoc
    rule(Class("footnote-return"),     "a",      Anywhere, Control), // Blackfriday
    rule(Class("reversefootnote"),     "a",      Anywhere, Control), // kramdown

    // Links to fragments
    rule(Class("footnote-reference"),  "a",      Anywhere, FootnoteMarker), // Docutils
    rule(Class("footnote-anchor"),     "a",      Anywhere, FootnoteMarker), // Substack
    rule(Class("header"),              "a",      Anywhere, SelfLink), // mdBook

    // Formulas
    rule(Class("katex-display"),       "span",   Anywhere, Formula(DisplayWrapper)), // KaTeX
    rule(Class("katex"),               "span",   Anywhere, Formula(Wrapper)), // KaTeX
    rule(Name("mjx-container"),        "",       Anywhere, Formula(Wrapper)), // MathJax 3
    rule(Class("mwe-math-element"),    "",       Anywhere, Formula(Wrapper)), // MediaWiki
    rule(Class("MathJax_Preview"),     "",       Anywhere, Formula(Preview)), // MathJax 2
    rule(Class("MathJax"),             "span",   Anywhere, Formula(Output)), // MathJax 2
    rule(ClassPrefix("MathJax_"),      "",       Anywhere, Formula(Output)), // MathJax 2
    rule(Class("mjx-chtml"),           "span",   Anywhere, Formula(Output)), // MathJax 2
    rule(Class("math-container"),      "span",   Anywhere, Formula(DelimitedTex)), // Stack Exchange
    rule(Class("arithmatex"),          "",       Anywhere, Formula(DelimitedTex)), // MkDocs
    rule(Class("mathjax-tex"),         "span",   Anywhere, Formula(DelimitedTex)), // Springer
    rule(Name("math-renderer"),        "",       Anywhere, Formula(DelimitedTex)), // GitHub

    // Images of formulas
    rule(Class("mwe-math-fallback-image-display"), "img", Anywhere, DISPLAY_IMAGE), // MediaWiki
    rule(Class("formulaDsp"),                      "img", Anywhere, DISPLAY_IMAGE), // Doxygen
    rule(Class("ql-img-displayed-equation"),       "img", Anywhere, DISPLAY_IMAGE), // QuickLaTeX
    rule(Class("latexcenter"),                     "img", Anywhere, DISPLAY_IMAGE), // AoPS
    rule(ClassPrefix("mwe-math-fallback-"),        "img", Anywhere, INLINE_IMAGE), // MediaWiki
    rule(Class("formulaInl"),                      "img", Anywhere, INLINE_IMAGE), // Doxygen
    rule(Class("ql-img-inline-formula"),           "img", Anywhere, INLINE_IMAGE), // QuickLaTeX
    rule(Class("latex"),                           "img", Anywhere, INLINE_IMAGE), // WordPress
    rule(Class("tex"),                             "img", Anywhere, INLINE_IMAGE), // MediaWiki
    rule(Class("math"),                            "img", Anywhere, INLINE_IMAGE), // Sphinx, Pandoc
    rule(Class("equation"),                        "img", Anywhere, INLINE_IMAGE),
    rule(Class("equation_image"),                  "img", Anywhere, INLINE_IMAGE), // Canvas
    rule(Class("texrender"),                       "img", Anywhere, INLINE_IMAGE), // Moodle
    rule(AttributeWith("src", "latex.php"),        "img", Anywhere, INLINE_IMAGE), // WordPress
    rule(AttributeWith("src", "codecogs.com"),     "img", Anywhere, INLINE_IMAGE), // CodeCogs
    rule(AttributeWith("src", "/math/render/"),    "img", Anywhere, INLINE_IMAGE), // Wikimedia
    rule(AttributeWith("src", "_images/math/"),    "img", Anywhere, INLINE_IMAGE), // Sphinx
    rule(AttributeWith("src", "tex.cgi"),          "img", Anywhere, INLINE_IMAGE), // mimeTeX, mathTeX
    rule(AttributeWith("src", "cht=tx"),           "img", Anywhere, INLINE_IMAGE), // Google Charts
    rule(AttributeWith("src", "equation?tex="),    "img", Anywhere, INLINE_IMAGE), // Zhihu

    // Lines of code
    rule(Class("line"),                "",       NearCode, CodeLine), // Shiki, Chroma, Hexo and others
    rule(Class("code-line"),           "",       InCode,   CodeLine), // Prism
    rule(Class("token-line"),          "",       InCode,   CodeLine), // Docusaurus
    rule(Class("ec-line"),             "div",    InCode,   CodeLine), // Expressive Code
    rule(Attribute("data-line"),       "span",   InCode,   CodeLine), // Rehype Pretty Code
    rule(Class("hljs-ln-code"),        "",       InCode,   CodeLine), // highlight.js
    rule(Class("blob-code"),           "td",     InCode,   CodeLine), // GitHub

    // Code without `pre`
    rule(Class("syntaxhighlighter"),   "div",    Anywhere, CodeBlock), // SyntaxHighlighter
    rule(Class("js-file-line-container"),
                                       "table",  Anywhere, CodeBlock), // GitHub
    rule(Class("fragment"),            "div",    Anywhere, LineParent), // Doxygen

    // Wrappers
    rule(Class("highlight"),           "div",    Anywhere, CodeWrapper), // Pygments, Chroma, GitHub
    rule(Class("highlight"),           "figure", Anywhere, CodeWrapper), // Hexo, Jekyll
    rule(Class("notranslate"),         "div",    Anywhere, CodeWrapper), // Sphinx
    rule(Class("highlighter-rouge"),   "div",    Anywhere, CodeWrapper), // Rouge
    rule(Class("code-toolbar"),        "div",    Anywhere, CodeWrapper), // Prism
    rule(Class("mw-highlight"),        "div",    Anywhere, CodeWrapper), // MediaWiki

    // Languages. The name is the rest of the class, or the attribute's value.
    rule(ClassPrefix("language-"),          "",    Anywhere, Language), // The HTML standard
    rule(ClassPrefix("lang-"),              "",    InCode,   Language), // Prettify
    rule(ClassPrefix("highlight-source-"),  "div", Anywhere, Language), // GitHub
    rule(ClassPrefix("highlight-text-"),    "div", Anywhere, Language), // GitHub
    rule(ClassPrefix("highlight-"),         "div", Anywhere, Language), // Sphinx
    rule(ClassPrefix("mw-highlight-lang-"), "div", Anywhere, Language), // MediaWiki
    rule(ClassPrefix("src-"),               "pre", InCode,   Language), // Org mode
    rule(AttributeWith("class", "brush:"),  "",    InCode,   Language), // SyntaxHighlighter, MDN
    rule(Attribute("data-lang"),            "",    InCode,   Language), // Chroma, Asciidoctor
    rule(Attribute("data-language"),        "",    InCode,   Language), // Shiki
    rule(Attribute("data-tagsearch-lang"),  "",    InCode,   Language), // GitHub
];
