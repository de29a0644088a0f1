//! From `docs/` to `dist/manual/`, by mdBook. Formulas become MathML here, so a reader needs no script for them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use mdbook_driver::MDBook;
use mdbook_markdown::pulldown_cmark::{Event, Options, Parser};
use mdbook_preprocessor::book::Book;
use mdbook_preprocessor::{Preprocessor, PreprocessorContext};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{RenderConfig, Storage, push_mathml};

use crate::project::Project;

/// Not every system has a font for mathematics. `docs/manual.css` uses this one, which comes with pulldown-latex.
const FONT: &str = "latinmodern-math.woff2";

/// pulldown-latex writes μ as the micro sign, which stays upright, and lets a browser put spaces round `/` and `|`.
const AS_IN_TEX: [(&str, &str); 3] = [
    ("\u{b5}", "\u{3bc}"),
    ("<mo>/</mo>", r#"<mo lspace="0" rspace="0" stretchy="false">/</mo>"#),
    (">|</mo>", r#" lspace="0" rspace="0">|</mo>"#),
];

pub fn build(project: &Project) -> Result<()> {
    let (mut book, out) = (MDBook::load(project.root.join("docs"))?, project.root.join("dist/manual"));
    book.config.build.build_dir.clone_from(&out);
    book.with_preprocessor(Mathematics).build().context("cannot build the manual")?;

    let metadata = project.metadata()?;
    let mut crates = metadata["packages"].as_array().into_iter().flatten();
    let manifest =
        crates.find(|it| it["name"] == "pulldown-latex").and_then(|it| it["manifest_path"].as_str());
    let font = Path::new(manifest.context("pulldown-latex is missing")?).with_file_name("font").join(FONT);
    fs::copy(&font, out.join(FONT)).with_context(|| format!("cannot copy {}", font.display()))?;
    Ok(())
}

struct Mathematics;

impl Preprocessor for Mathematics {
    fn name(&self) -> &str {
        "mathematics"
    }

    fn run(&self, _: &PreprocessorContext, mut book: Book) -> Result<Book> {
        let mut outcome = Ok(());
        book.for_each_chapter_mut(|chapter| match typeset(&chapter.content) {
            Ok(content) => chapter.content = content,
            Err(error) => outcome = Err(error.context(format!("in the page \"{}\"", chapter.name))),
        });
        outcome.map(|()| book)
    }
}

/// The `markdown` with MathML in place of the TeX between dollar signs.
fn typeset(markdown: &str) -> Result<String> {
    let (mut text, mut copied) = (String::new(), 0);
    for (event, place) in
        Parser::new_ext(markdown, Options::ENABLE_MATH | Options::ENABLE_TABLES).into_offset_iter()
    {
        let (tex, display_mode) = match &event {
            Event::InlineMath(tex) => (tex, DisplayMode::Inline),
            Event::DisplayMath(tex) => (tex, DisplayMode::Block),
            _ => continue,
        };
        text += &markdown[copied..place.start];
        text += &mathml(tex, display_mode)?;
        copied = place.end;
    }
    Ok(text + &markdown[copied..])
}

fn mathml(tex: &str, display_mode: DisplayMode) -> Result<String> {
    let (storage, mut markup) = (Storage::new(), String::new());
    let events = pulldown_latex::Parser::new(tex, &storage).collect::<Result<Vec<_>, _>>();
    let events = events.map_err(|error| anyhow!("the formula `{tex}` has a fault: {error}"))?;
    let config = RenderConfig { display_mode, ..RenderConfig::default() };
    push_mathml(&mut markup, events.into_iter().map(Ok::<_, std::fmt::Error>), config)?;
    let markup = AS_IN_TEX.iter().fold(markup, |markup, (written, wanted)| markup.replace(written, wanted));
    // Markdown reads the text between the tags, and must find no marks of its own there.
    let escape =
        |mark: char| if "*_|[]\\`".contains(mark) { format!("&#{};", u32::from(mark)) } else { mark.into() };
    Ok(markup.chars().map(escape).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_mathml_and_code_stays() {
        let text = typeset("So $|x|$ and `$HOME/$name`.").unwrap();
        assert!(text.starts_with("So <math") && text.ends_with("</math> and `$HOME/$name`."), "{text}");
        assert!(!text.contains('|'));
        assert!(typeset("$\\nosuch$").is_err());
    }
}
