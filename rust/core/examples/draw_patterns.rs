//! Draws the pictures of docs/reference/patterns.md.

#[path = "../tests/evolve/support/mod.rs"]
pub mod support;

fn main() -> std::io::Result<()> {
    let mut pictures = support::gallery::pictures().into_iter();
    pictures.try_for_each(|(path, picture)| std::fs::write(path, picture))
}
