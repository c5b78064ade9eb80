//! Code blocks, as syntax highlighters write them.

use super::{assert_markdown, markdown};

#[test]
fn preformatted_text_becomes_one_fenced_code_block() {
    assert_markdown(&[
        ("<pre>\n a *b*\n\n<b>c</b> <a href=x>d</a>\n</pre>", "```\n a *b*\n\nc d\n```"),
        ("<pre>a\n ````\nb``````</pre>", "`````\na\n ````\nb``````\n`````"),
        ("<pre>a<br><br>b<div>c</div><div>d<br></div><li>e", "```\na\n\nb\nc\nd\ne\n```"),
        ("<li><blockquote><pre>a&#13;&lt;b>\n\nc", "- > ```\n  > a\n  > <b>\n  >\n  > c\n  > ```"),
    ]);
    let ticks = "`".repeat(255);
    assert_eq!(markdown(&format!("<pre>{ticks}")), format!("```\n    {ticks}\n```"));
}

#[test]
fn the_fence_language_comes_from_highlighter_attributes() {
    let pages = [
        ("<pre><code class='hljs language-c++'>", "c++"),
        ("<pre class=lang-rs>", "rs"),
        ("<pre data-lang=go>", "go"),
        ("<pre class='brush: js; gutter: true'>", "js"),
        ("<div class='highlight-python notranslate'><div class=highlight><pre>", "python"),
        ("<div class='highlight highlight-source-shell'><pre>", "shell"),
        ("<div class='language-rb highlighter-rouge'><pre><code class=language-ruby>", "ruby"),
        ("<DIV  id=a CLASS='wide &#108;anguage-zed'><pre>", "zed"),
        ("<div class=highlight-python><div class=highlight><pre>", "python"),
        ("<div class=language-python><div class=language-c></div><pre>", "python"),
        ("<figure class='highlight rust'><pre>", "rust"),
        ("<pre class='sourceCode numberSource haskell'><code>", "haskell"),
        ("<pre><code class='go hljs'>", "go"),
        ("<pre lang=python>", "python"),
        ("<pre lang=en-GB class='js xq'>", ""),
        ("<div class=language-en><div class=highlight><pre>", ""),
        ("<div class='highlight-default notranslate'><pre>", ""),
        ("<div class=highlight-box><pre>", ""),
        ("<div class='highlight language-c'></div><pre class=language-a`b>", ""),
    ];
    for (page, language) in pages {
        assert_eq!(markdown(&format!("{page}a")), format!("```{language}\na\n```"), "{page}");
    }
}

#[test]
fn each_highlighter_gives_the_same_code() {
    let pages = [
        // Pygments, with line numbers in a table and in the code
        "<div class=highlight-python><table class=highlighttable><td class=linenos><div class=linenodiv>\
         <pre>1\n2\n3</pre></div><td class=code><pre><span></span>a:\n\n  1\n</pre></table></div>",
        "<div class=language-python><pre><a href=#1><span class=linenos>1</span></a>a:\n\
         <span class=linenos>2</span>\n<span class=lineno>3 </span>  1\n</pre></div>",
        // Chroma
        "<pre><code data-lang=python><span class=line><span class=ln>1</span><span class=cl>a:\n</span></span>\
         <span class=line><span class=ln>2</span>\n</span><span class=line><span class=ln>3</span>  1\n</span>",
        "<div class=chroma><table><td class=lntd><pre><code><span class=lnt>1\n</span><span class=lnt>2\n</span>\
         </code></pre><td class=lntd><pre><code class=language-python>a:\n\n  1\n</code></pre></table>",
        // Rouge
        "<div class='language-python highlighter-rouge'><pre><code><table><td class='rouge-gutter gl'>\
         <pre class=lineno>1\n2\n3\n</pre><td class=rouge-code><pre>a:\n\n  1\n</pre></table></code></pre>",
        // Hexo
        "<figure class='highlight python'><table><td class=gutter><pre><span class=line>1</span><br></pre>\
         <td><pre><span class=line>a:</span><br><span class=line></span><br><span class=line>  1</span><br>",
        // Prism
        "<div class=code-toolbar><pre class='line-numbers language-python'><code>a:\n\n  1\
         <span class=line-numbers-rows><span></span></span></code></pre>\
         <div class=toolbar><div class=toolbar-item><button>Copy it</button></div></div></div>",
        // highlight.js
        "<pre><code class='hljs python'><table><tr><td class='hljs-ln-line hljs-ln-numbers'>1\
         <td class='hljs-ln-line hljs-ln-code'>a:<tr><td class=hljs-ln-numbers>2<td class=hljs-ln-code>\
         <tr><td class=hljs-ln-numbers>3<td class=hljs-ln-code>  1</table></code><button>Copy</button></pre>",
        // Shiki, with and without line feeds
        "<pre data-language=python><code><span class=line>a:</span>\n<span class=line></span>\n<span class=line>  1",
        "<pre data-language=python><code><span class=line>a<span class='comment line'>:</span></span>\
         <span class=line></span><span class=line>  1",
        // SyntaxHighlighter
        "<div class='syntaxhighlighter python'><div class=toolbar><a href=#>?</a></div><table><td class=gutter>\
         <div class=line>1</div><td class=code> <div class=line><code>a</code><code>:</code></div>\n\
         <div class=line></div>\n<div class=line><code>&nbsp;&nbsp;</code>1</div></table></div>",
        // GitHub
        "<table class='highlight js-file-line-container' data-tagsearch-lang=python>\n<tr>\n <td class=blob-num></td>\n \
         <td class=blob-code>a:</td>\n</tr><tr><td class=blob-code>\n</td></tr>\n<tr><td class=blob-code>  1</td>\n</table>",
        // Doxygen
        "<div class=language-python><div class=fragment><div class=line><span class=lineno> 1</span>a:</div>\n\
         <div class=line></div>\n<div class=line>  1</div><div class=ttc>Definition</div></div>",
        "<pre lang=python><code>a:</code><code></code><code>  1</code></pre>",
    ];
    assert_markdown(&pages.map(|page| (page, "```python\na:\n\n  1\n```")));
}

#[test]
fn markup_that_only_resembles_a_highlighters_keeps_its_text() {
    assert_markdown(&[
        ("<table><td class=gutter>24 hours<td>a", "| | |\n| --- | --- |\n| 24 hours | a |"),
        ("<pre><span style=user-select:none>1 $ </span>ls", "```\n1 $ ls\n```"),
        ("<p><span class=lineno>5</span> <span class=line>a</span>", "5 a"),
        ("<div class=fragment>a<p class=line-up>b</div>", "a\n\nb"),
        ("<div class=highlight><button>Buy</button></div>", "Buy"),
        ("<pre>a <code>b</code><code>c</code></pre>", "```\na bc\n```"),
        ("<pre class=copy-enabled><code class=copy>a", "```\na\n```"),
    ]);
}
