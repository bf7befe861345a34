//! The comment that opens every export.

use crate::model::Model;

/// Lines for a comment: what made the model, from what, and with which warnings.
pub fn provenance(model: &Model) -> Vec<String> {
    let (confirmed, all) = (model.confirmed().count(), model.chambers.len());
    let version = comment_text(&model.provenance.version);
    let content = match model.unlisted_data() {
        Some(mori) if mori.closed => "Mori chamber data, for the whole effective cone.".to_owned(),
        Some(_) => "Mori chamber data, for a part of the effective cone.".to_owned(),
        None => format!("Confirmed chambers: {confirmed} of {all}."),
    };
    let mut lines = vec![format!("Made by moriscope {version}. {content}")];
    lines.extend(model.provenance.inputs.iter().map(|source| {
        format!(
            "Input \"{}\", SHA-256 {}",
            comment_text(&source.name),
            comment_text(&source.sha256)
        )
    }));
    if let Some(origin) = &model.provenance.variety {
        lines.push(format!("Variety: {}", comment_text(&origin.description)));
        lines.push(format!(
            "Values that no theorem gave are ranks modulo {}, with seed {}.",
            origin.prime, origin.seed
        ));
    }
    lines
        .extend(model.warnings.iter().map(|warning| format!("Warning: {}", comment_text(warning))));
    lines
}

/// Text that cannot end a comment in any of the formats: what could is shown as `[U+000A]`.
pub fn comment_text(text: &str) -> String {
    // `*` makes the Wolfram Language's comment marks, and `\` and `^^` spell other characters.
    let unsafe_letters = if text.contains("^^") { "*\\^" } else { "*\\" };
    let shown = |letter: char| match letter {
        ' '..='~' if !unsafe_letters.contains(letter) => letter.to_string(),
        _ => format!("[U+{:04X}]", u32::from(letter)),
    };
    text.chars().map(shown).collect()
}
